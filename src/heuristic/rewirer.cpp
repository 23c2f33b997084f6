#include "heuristic/rewirer.hpp"

#include <algorithm>
#include <utility>

namespace cmst::heuristic {

Rewirer::Rewirer(const Landscape& landscape, Wiring& wiring, Random& random)
    : contraction_(landscape.contraction()),
      problem_(contraction_.whole()),
      wiring_(wiring),
      random_(random),
      neighbours_(problem_.size()),
      nearest_root_(problem_.size()),
      open_(problem_.size(), 0) {
  std::fill_n(open_.begin(), problem_.roots(), 1);
  for (Vertex v = problem_.roots(); v < problem_.size(); ++v) {
    nearest_root_[v] = contraction_.nearest_root(v);
    for (const Vertex u : landscape.neighbours(contraction_.contract(v))) {
      neighbours_[v].push_back(contraction_.expand(u));
    }
  }
}

void Rewirer::focus_on(std::vector<Vertex> terminals) {
  for (const Vertex v : focus_) open_[v] = 0;
  focus_ = std::move(terminals);
  for (const Vertex v : focus_) open_[v] = 1;
}

Vertex Rewirer::top_of(Vertex v) const {
  while (!problem_.is_root(wiring_.parent(v))) v = wiring_.parent(v);
  return v;
}

// Of 16 draws one is any neighbour, three are among the nearest 20, and the rest among the
// nearest 8.
Vertex Rewirer::draw_neighbour(Vertex v) {
  constexpr int kNear = 20;
  constexpr int kNearest = 8;
  const std::vector<Vertex>& near = neighbours_[v];
  if (near.empty()) return nearest_root_[v];
  const int count = static_cast<int>(near.size());
  const int draw = random_.below(16);
  return near[random_.below(std::min(count, draw == 0 ? count : draw < 4 ? kNear : kNearest))];
}

// A terminal that may have no feeder needs a long link to one that has, which is no neighbour.
Vertex Rewirer::draw_parent(Vertex v) {
  constexpr int kDrawsPerRoot = 10;
  if (random_.below(kDrawsPerRoot) != 0) return draw_neighbour(v);
  const Vertex root = random_.below(2) == 0 ? nearest_root_[v] : random_.below(problem_.roots());
  if (problem_.has_edge(root, v)) return root;
  Vertex other = focus_[random_.below(static_cast<int>(focus_.size()))];
  while (!problem_.is_root(wiring_.parent(other)) && random_.below(4) != 0)
    other = wiring_.parent(other);
  return other == v ? root : other;
}

// A child of u, or kNoVertex. For a root, the top of any subtree that passes by `near`.
Vertex Rewirer::draw_child(Vertex u, Vertex near) {
  if (problem_.is_root(u)) {
    const Vertex other = draw_neighbour(near);
    return problem_.is_root(other) || open_[other] == 0 ? kNoVertex : top_of(other);
  }
  const auto children = wiring_.children(u);
  return children.empty() ? kNoVertex : children[random_.below(static_cast<int>(children.size()))];
}

// The terminal whose link goes when v hangs on u: v, the highest that is not u, or one between.
Vertex Rewirer::draw_cut(Vertex v, Vertex u) {
  const int draw = random_.below(8);
  if (draw < 3) return v;
  int height = 0;
  Vertex cut = v;
  for (; wiring_.parent(cut) != u && !problem_.is_root(wiring_.parent(cut)); ++height) {
    cut = wiring_.parent(cut);
  }
  if (draw < 5 || height == 0) return cut;
  for (cut = v, height = 1 + random_.below(height); height > 0; --height) cut = wiring_.parent(cut);
  return cut;
}

// The links from v up to the cut turn around.
void Rewirer::hang(Vertex v, Vertex u, Vertex cut) {
  while (u != cut) {
    const Vertex above = wiring_.parent(v);
    wiring_.set_parent(v, u);
    u = std::exchange(v, above);
  }
}

bool Rewirer::propose() {
  // Of so many draws; the rest relocate.
  constexpr int kKinds = 16;
  constexpr int kRehangs = 5;
  constexpr int kExchanges = 5;
  constexpr int kSwaps = 2;
  const Vertex v = focus_[random_.below(static_cast<int>(focus_.size()))];
  const Vertex u = draw_parent(v);
  if (open_[u] == 0) return false;
  const int kind = random_.below(kKinds);
  if (kind < kRehangs) {
    if (u == wiring_.parent(v)) return false;
    hang(v, u, draw_cut(v, u));
    return true;
  }
  return kind < kRehangs + kExchanges ? exchange(v, u)
         : kind < kKinds - kSwaps     ? relocate(v, u)
                                      : swap(v, u);
}

// Hangs v on u, and makes room by moving a child of u or v: to an end that the cut has freed, or to
// a neighbour. Strings thus swap their tails, or turn a part around.
bool Rewirer::exchange(Vertex v, Vertex u) {
  if (u == wiring_.parent(v)) return false;
  const Vertex cut = draw_cut(v, u);
  const Vertex child = draw_child(cut != v && random_.below(2) == 0 ? v : u, v);
  if (child == kNoVertex || child == cut || child == v) return false;
  Vertex end = child;
  if (random_.below(4) == 0) {
    while (!wiring_.children(end).empty()) end = draw_child(end, end);
  }
  const int draw = random_.below(4);
  const Vertex target = draw < 2 ? wiring_.parent(cut) : draw == 2 ? cut : draw_parent(end);
  if (open_[target] == 0) return false;
  // The two paths that turn around must not meet.
  for (Vertex w = end; w != child; w = wiring_.parent(w)) {
    if (w == cut) return false;
  }
  hang(v, u, cut);
  hang(end, target, child);
  return true;
}

// Takes out a path of up to three terminals that ends at v, and closes the gap. The path hangs on u
// by v, and may take over a child of u.
bool Rewirer::relocate(Vertex v, Vertex u) {
  constexpr int kLongestPath = 3;
  Vertex high = v;
  Vertex low = v;
  const bool upwards = random_.below(2) == 0;
  for (int length = 1; length < kLongestPath && random_.below(3) == 0; ++length) {
    const Vertex next = upwards ? wiring_.parent(high) : draw_child(low, low);
    if (next == kNoVertex || next == u || problem_.is_root(next)) break;
    (upwards ? high : low) = next;
  }
  const Vertex above = wiring_.parent(high);
  const Vertex heir = draw_child(low, low);
  const Vertex taken = random_.below(3) == 0 ? kNoVertex : draw_child(u, v);
  if (taken == high) return false;
  const bool inherits = problem_.is_root(above) || random_.below(2) == 0;
  hang(v, u, high);
  for (const Vertex child : wiring_.children(low)) {
    wiring_.set_parent(child, child == heir || !inherits ? above : heir);
  }
  if (taken != kNoVertex) wiring_.set_parent(taken, upwards ? high : low);
  return true;
}

// Two terminals take each other's places.
bool Rewirer::swap(Vertex v, Vertex u) {
  if (problem_.is_root(u)) return false;
  const auto other = [&](Vertex w) { return w == v ? u : w == u ? v : w; };
  const Vertex above_v = wiring_.parent(v);
  const Vertex above_u = wiring_.parent(u);
  for (const Vertex child : wiring_.children(v)) wiring_.set_parent(other(child), u);
  for (const Vertex child : wiring_.children(u)) wiring_.set_parent(other(child), v);
  wiring_.set_parent(u, other(above_v));
  wiring_.set_parent(v, other(above_u));
  return true;
}

}  // namespace cmst::heuristic
