#include "model/link_loads.hpp"

#include <algorithm>
#include <numeric>

namespace cmst {

LoadRange feeder_loads(const Problem& problem) {
  LoadRange all{0, problem.capacity()};
  for (const RulePtr& rule : problem.rules()) {
    const LoadRange own = rule->feeder_loads();
    all = {std::max(all.least, own.least), std::min(all.most, own.most)};
  }
  return all;
}

KeptForest::KeptForest(const Problem& problem)
    : parent(problem.size(), kNoVertex),
      top(problem.size()),
      load(problem.demands()),
      capacity(problem.size(), LoadRange().most) {
  std::iota(top.begin(), top.end(), 0);
  std::vector<std::vector<KeptLink>> links_at;
  for (const RulePtr& rule : problem.rules()) {
    for (const KeptLink& link : rule->kept_links()) {
      links_at.resize(problem.size());
      links_at[link.low].push_back(link);
      links_at[link.high].push_back(link);
    }
  }
  if (links_at.empty()) return;

  std::vector<char> reached(problem.size(), 0);
  std::vector<char> finished(problem.size(), 0);
  std::fill_n(reached.begin(), problem.roots(), 1);
  const auto hang_below = [&](Vertex u) {
    for (const KeptLink& link : links_at[u]) {
      const Vertex v = link.low == u ? link.high : link.low;
      if (finished[v] != 0) continue;
      if (reached[v] != 0) {
        surplus.push_back(link);
        continue;
      }
      reached[v] = 1;
      parent[v] = u;
      top[v] = problem.is_root(u) ? v : top[u];
      capacity[v] = link.capacity;
      order.push_back(v);
    }
    finished[u] = 1;
  };
  const auto grow_from = [&](Vertex first) {
    std::size_t next = order.size();
    reached[first] = 1;
    for (hang_below(first); next < order.size(); ++next) hang_below(order[next]);
  };
  for (Vertex root = 0; root < problem.roots(); ++root) grow_from(root);
  // A piece that has no end is left for the second pass, and has a cycle.
  for (const bool ends_only : {true, false}) {
    for (Vertex v = problem.roots(); v < problem.size(); ++v) {
      if (reached[v] == 0 && (!ends_only || links_at[v].size() == 1)) grow_from(v);
    }
  }
  for (std::size_t i = order.size(); i-- > 0;) load[parent[order[i]]] += load[order[i]];
}

LinkLoads::LinkLoads(const Problem& problem)
    : roots_(problem.roots()),
      feeders_(feeder_loads(problem)),
      kept_(problem),
      narrows_(feeders_.least > 0 || feeders_.most < problem.capacity() || !kept_.order.empty()) {}

// A piece lies in one subtree, and exactly one link enters it. So that link carries the whole
// piece, and a kept link carries the part of the piece beyond it. Each leaves room in the subtree
// for the part of its parent's piece that it does not carry.
LoadRange LinkLoads::of(Link link) const {
  constexpr LoadRange kNone{1, 0};
  const auto [u, v] = link;
  const Load piece = kept_.load[kept_.top[v]];
  const Load least = u < roots_ ? feeders_.least : 0;
  const auto kept_link = [&](Load beyond, Load capacity) {
    return LoadRange{std::max(least, beyond), std::min(capacity, feeders_.most - (piece - beyond))};
  };
  if (kept_.parent[v] == u) return kept_link(kept_.load[v], kept_.capacity[v]);
  // No other link enters a piece that hangs on a root, or points towards that root.
  if (kept_.parent[kept_.top[v]] != kNoVertex) return kNone;
  if (kept_.parent[u] == v) return kept_link(piece - kept_.load[u], kept_.capacity[u]);
  if (kept_.top[u] == kept_.top[v]) return kNone;
  return {std::max(least, piece), feeders_.most - (u < roots_ ? 0 : kept_.load[kept_.top[u]])};
}

}  // namespace cmst
