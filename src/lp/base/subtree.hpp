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

/// A variable of an LP: one arc, or a subtree on one root edge, each arc before those
/// below it.
using Column = std::vector<Step>;

/// What an LP's columns are. Each formulation has its ColumnSource; all other code asks only for
/// these properties.
struct Formulation {
  /// Whether the columns are subtrees, whose arcs have levels, and not single arcs.
  bool subtrees;
  /// Whether the dynamic program runs, so that subtrees can be enumerated.
  bool dynamic_program;
  /// Whether bounds come from elementary subtrees alone, each of which is looked at. They then
  /// count with their true loads, and subset-row cuts apply.
  bool elementary;

  bool operator==(const Formulation&) const = default;

  static const Formulation kArcs;         ///< Single arcs: `cut`.
  static const Formulation kQArbs;        ///< See QArbTable. `price` begins with these.
  static const Formulation kEnumeration;  ///< Elementary subtrees, priced by enumeration.
  static const Formulation kPool;         ///< Elementary subtrees, all of them in a list.
};
inline constexpr Formulation Formulation::kArcs{false, false, false};
inline constexpr Formulation Formulation::kQArbs{true, true, false};
inline constexpr Formulation Formulation::kEnumeration{true, true, true};
inline constexpr Formulation Formulation::kPool{true, false, true};

/// Orders all edges strictly: by cost, and among equals the root's edges first.
///
/// A subtree is *canonical* if it is the one minimum spanning tree, under this order, of its
/// terminals and the root. Some optimal tree has only canonical subtrees: replacing a subtree by
/// that spanning tree costs no more and can only split its load. That holds only
/// where Network::canonical says so.
inline auto edge_order(const Problem& problem, Vertex u, Vertex v) {
  return std::tuple(problem.cost(u, v), u < v ? u : v, u < v ? v : u);
}

/// The canonical subtrees that span these terminals, each with its root edge first. None if the
/// terminals cannot be spanned or do not fit together. Throws std::logic_error under rules.
std::vector<Column> canonical_subtrees(const Network& network, std::span<const Vertex> terminals);

/// A subtree that repeats no terminal, with the levels that its arcs have.
Column relevelled(const Network& network, Column column);

/// Whether the rules depend on loads that the levels do not tell.
inline bool hides_loads(const Network& network) {
  return network.needs_loads() && !network.weighs_exactly();
}
/// For rules that need them, at most the load on each arc: the least of its level or, if `truly`
/// and the subtree is elementary, the true one. Otherwise empty.
std::vector<Load> loads_of(const Network& network, const Column& column, bool truly);

/// The heads of a column's steps.
std::vector<Vertex> terminals_of(const Column& column);

/// A subtree is *elementary* if it repeats no terminal, its true demand fits, and no terminal has
/// too many children. Without rules it must be canonical too. Every deduction of the LP engines
/// keeps all trees of elementary subtrees that are cheaper than the cutoff.
bool is_elementary(const Network& network, const Column& column);

/// A tree's subtrees, made elementary.
std::vector<Column> elementary_subtrees_of(const Network& network, const Parents& parent);

}  // namespace cmst::lp
