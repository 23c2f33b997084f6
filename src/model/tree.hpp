#pragma once

#include <vector>

#include "model/problem.hpp"

namespace cmst {

/// The route of a link that does not take the shortest; see rules/detours.hpp.
struct Detour {
  Link link;
  /// From the parent to the child, in the plane of the routes.
  std::vector<geometry::Point> bends;

  bool operator==(const Detour&) const = default;
};

/// A tree that has passed check_tree, or none: then the cost is kNoTree.
struct Tree {
  Parents parent;
  Cost cost = kNoTree;
  /// Sorted by their links. With any, it is rules::check_layout that the tree has passed.
  std::vector<Detour> detours = {};

  bool exists() const { return cost != kNoTree; }
  bool operator==(const Tree&) const = default;
};

/// What check_tree found.
struct Verdict {
  enum class Fault { kNone, kWrongSize, kNoParent, kAbsentEdge, kCycle, kOverCapacity, kRule };
  Fault fault = Fault::kNone;
  /// Where the fault is: for kOverCapacity, the subtree's vertex next to the root.
  Vertex vertex = kNoVertex;
  /// The cost, and the demand of each vertex with all below it. Set from kOverCapacity on,
  /// and for kNone.
  Cost cost = 0;
  std::vector<Load> load;
  /// For kRule.
  Finding finding;

  bool valid() const { return fault == Fault::kNone; }
};

/// Checks a tree from first principles. It shares no code with the engines and the heuristic.
Verdict check_tree(const Problem& problem, const Parents& parent);

}  // namespace cmst
