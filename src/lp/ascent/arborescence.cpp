#include "lp/ascent/arborescence.hpp"

#include <stdexcept>

namespace cmst::lp {

int Arborescence::outermost(int set) {
  while (sets_[set].leader != set) set = sets_[set].leader = sets_[sets_[set].leader].leader;
  return set;
}

int Arborescence::meld(int a, int b) {
  if (a == kNone || b == kNone) return a == kNone ? b : a;
  if (entries_[b].key < entries_[a].key) std::swap(a, b);
  entries_[b].key -= entries_[a].key;
  entries_[b].sibling = std::exchange(entries_[a].child, b);
  return a;
}

// Returns the rest of the heap, with the top's key taken off all others.
int Arborescence::pop(int heap) {
  int pairs = kNone;
  for (int next = entries_[heap].child; next != kNone;) {
    const int a = next;
    const int b = entries_[a].sibling;
    next = b == kNone ? kNone : entries_[b].sibling;
    const int pair = meld(a, b);
    entries_[pair].sibling = std::exchange(pairs, pair);
  }
  int rest = kNone;
  while (pairs != kNone) rest = meld(rest, std::exchange(pairs, entries_[pairs].sibling));
  return rest;
}

void Arborescence::solve(int vertices, std::span<const std::pair<Vertex, Vertex>> arcs,
                         std::span<const Cost> costs) {
  sets_.assign(vertices, {});
  for (Vertex v = 0; v < vertices; ++v) sets_[v].leader = v;
  sets_[kRoot].walk = kRoot;
  entries_.resize(arcs.size());
  for (int a = 0; a < std::ssize(arcs); ++a) {
    entries_[a] = {costs[a], kNone, kNone};
    sets_[arcs[a].second].heap = meld(sets_[arcs[a].second].heap, a);
  }
  const auto source = [&](int arc) { return outermost(arcs[arc].first); };

  // A walk goes against the arcs until it meets an earlier walk, which has reached the root.
  for (Vertex start = 1; start < vertices; ++start) {
    for (int set = outermost(start); sets_[set].walk == kNoVertex;) {
      Set& own = sets_[set];
      own.walk = start;
      do {
        if (own.heap == kNone) throw std::logic_error("the arcs do not reach every vertex");
        own.arc = own.heap;
        own.dual += entries_[own.arc].key;
        own.heap = pop(own.arc);
      } while (source(own.arc) == set);
      set = source(own.arc);
      if (sets_[set].walk != start) continue;

      const int cycle = sets();
      sets_.push_back({.leader = cycle});
      for (; set != cycle; set = source(sets_[set].arc)) {
        sets_[set].outer = sets_[set].leader = cycle;
        sets_[cycle].heap = meld(sets_[cycle].heap, sets_[set].heap);
      }
    }
  }
  expand(arcs);
}

// From the outside in: the arc of a union replaces those of all its parts that hold the arc's head.
void Arborescence::expand(std::span<const std::pair<Vertex, Vertex>> arcs) {
  for (int set = sets() - 1; set > 0; --set) {
    const int arc = sets_[set].arc;
    for (int part = arcs[arc].second; sets_[part].arc != arc; part = sets_[part].outer)
      sets_[part].arc = arc;
  }
}

}  // namespace cmst::lp
