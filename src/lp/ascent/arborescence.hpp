#pragma once

#include <span>
#include <utility>
#include <vector>

#include "model/units.hpp"

namespace cmst::lp {

/// The cheapest arborescence from vertex 0, by Edmonds's method as Tarjan (1977) runs it, with the
/// duals that prove it.
///
/// Each *set* of terminals takes its cheapest entering arc, and that arc's cost as its dual, which
/// comes off all arcs that enter the set. Sets whose arcs form a cycle become a new set. The sets
/// are numbered: first each vertex alone, and then each union after its parts. Only the dual of a
/// single vertex can be negative.
class Arborescence {
 public:
  static constexpr int kNone = -1;

  /// The arcs are pairs of tail and head, and must reach every vertex. Costs may be negative.
  void solve(int vertices, std::span<const std::pair<Vertex, Vertex>> arcs,
             std::span<const Cost> costs);

  /// The number of the arc into a terminal.
  int entering(Vertex v) const { return sets_[v].arc; }
  int sets() const { return static_cast<int>(sets_.size()); }
  Cost dual(int set) const { return sets_[set].dual; }
  /// The union that a set became part of, or kNone.
  int outer(int set) const { return sets_[set].outer; }

 private:
  struct Set {
    int heap = kNone;
    int arc = kNone;
    Cost dual = 0;
    int outer = kNone;
    /// Itself, or some set that holds it.
    int leader = kNone;
    /// The vertex from which the walk began that has reached it.
    Vertex walk = kNoVertex;
  };
  /// An arc in a pairing heap. Its key is its reduced cost less that of the entry above it.
  struct Entry {
    Cost key;
    int child;
    int sibling;
  };

  int outermost(int set);
  int meld(int a, int b);
  int pop(int heap);
  void expand(std::span<const std::pair<Vertex, Vertex>> arcs);

  std::vector<Set> sets_;
  std::vector<Entry> entries_;
};

}  // namespace cmst::lp
