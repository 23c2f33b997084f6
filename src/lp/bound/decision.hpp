#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "lp/base/arcs.hpp"
#include "lp/base/effort.hpp"
#include "lp/base/row.hpp"
#include "model/tree.hpp"

namespace cmst::lp {

/// A branch: at least, or at most, `limit` arcs enter a set of terminals. For a set of two, "at
/// least 2" forbids their edge and "at most 1" demands it. Under rules, one of the two may
/// be a root, and the set may be one root alone: then the decision counts that root's feeders.
struct Decision {
  std::vector<Vertex> set;
  bool at_least;
  int limit;

  bool operator==(const Decision&) const = default;
  Decision opposite() const { return {set, !at_least, at_least ? limit - 1 : limit + 1}; }
  bool forbids_edge() const { return set.size() == 2 && at_least && limit == 2; }
  bool demands_edge() const { return set.size() == 2 && !at_least && limit == 1; }
  bool counts_feeders() const { return set.size() == 1; }
  bool closes_root() const { return counts_feeders() && !at_least && limit == 0; }
  RowPtr row(const Network& network, Formulation formulation) const;

  /// Appends to a prefix: 1 for at least or 0 for at most, the limit, the set's size, its members.
  void encode(std::vector<std::int32_t>& code) const;
};

/// The arcs that the decisions leave: none that is forbidden, leaves a closed root, or clashes with
/// a demanded edge. The same pointer if no decision is of those kinds.
std::shared_ptr<const Arcs> arcs_left(const Network& network, std::span<const Decision> decisions,
                                      std::shared_ptr<const Arcs> arcs, Effort& effort);

/// The prefix of a *trial*: the same decisions, but only the trees that cost less than a *ceiling*.
/// Its code begins with 2, and then the ceiling's high bits and its 31 low ones. It replaces an
/// earlier ceiling, which a node can have once the cutoff has fallen below that.
std::vector<std::int32_t> under_ceiling(std::span<const std::int32_t> code, Cost ceiling);
/// kNoTree if the prefix is no trial's.
Cost ceiling_of(std::span<const std::int32_t> code);

/// Throws InputError unless the code is a list of decisions for this network, after a ceiling or
/// none.
std::vector<Decision> decode_decisions(const Network& network, std::span<const std::int32_t> code);

/// Whether the search decides on an edge. A canonical tree's root edges follow from its others.
inline bool is_decided_on(const Network& network, Vertex tail) {
  return !network.canonical() || !network.is_root(tail);
}

/// The cheapest tree whose edges, of those that are decided on, are exactly the ones that the
/// decisions demand; empty if there is none.
Parents decided_tree(const Network& network, std::span<const Decision> decisions);

}  // namespace cmst::lp
