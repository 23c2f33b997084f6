#pragma once

#include <span>
#include <tuple>
#include <vector>

#include "lp/base/network.hpp"
#include "model/tree.hpp"

namespace cmst::lp {

/// An arc with its level.
struct Step {
  Vertex tail;
  Vertex head;
  int level;

  bool operator==(const Step&) const = default;
};

/// A variable of a linear program: one arc, or a subtree on one root edge.
using Column = std::vector<Step>;

/// What a linear program's columns are.
enum class Formulation {
  kArcs,      ///< Single arcs: `cut`.
  kSubtrees,  ///< Subtrees within the limit on weight, in which a terminal may repeat: `price`.
  kPool,      ///< The subtrees of a list.
};

/// Orders all edges strictly: by cost, and among equals the root's edges first.
///
/// A subtree is *canonical* if it is the one minimum spanning tree, under this order, of its
/// terminals and the root. Some optimal tree has only canonical subtrees: replacing a subtree by
/// that spanning tree costs no more and can only split its load. The LP engines look for such trees
/// alone, and every deduction of theirs keeps all those that are cheaper than the incumbent.
inline auto edge_order(const Problem& problem, Vertex u, Vertex v) {
  return std::tuple(problem.cost(u, v), u < v ? u : v, u < v ? v : u);
}

/// The canonical subtrees that span these terminals, each with its root edge first. None if the
/// terminals cannot be spanned or do not fit together.
std::vector<Column> canonical_subtrees(const Network& network, std::span<const Vertex> terminals);

/// The heads of a column's steps.
std::vector<Vertex> terminals_of(const Column& column);

bool is_canonical(const Network& network, const Column& column);

/// The canonical subtrees of a tree's groups of terminals.
std::vector<Column> canonical_subtrees_of(const Network& network, const Parents& parent);

}  // namespace cmst::lp
