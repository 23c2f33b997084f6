#pragma once

// The LP has a variable for each ring and, where the roots are chosen, one for each root, which
// says whether it has a ring. Each terminal is visited once, and the rows of this file hold.

#include <cstdint>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "rings/instance.hpp"

namespace cmst::rings {

/// A sum over a layout is at least, or at most, `limit`.
struct Row {
  /// What is summed. Checkpoints store these numbers.
  enum class Kind {
    kEdges = 0,    ///< The weights of the `edges` in use. A lone terminal's edge counts once.
    kRings = 1,    ///< The rings at `root`, or at all roots.
    kOpen = 2,     ///< Whether `root` has a ring, or how many roots have one.
    kEntries = 3,  ///< The times that a ring enters the set `members`.
    kLoad,         ///< The demand on `root`.
    kServed,       ///< Whether `root` has a ring, less the visits of its rings to the one member.
    kTriple,       ///< For each ring, half its visits to the three members, rounded down.
  };
  /// A triple's count forgets an odd visit when the ring leaves its *memory*. That only lowers the
  /// sum, and makes pricing far easier.
  enum Mark : std::uint8_t { kOutside, kRemembered, kMember };

  double coefficient(const Instance& instance, const Ring& ring) const;
  /// That of the variable which says whether a root has a ring.
  double coefficient(Vertex open_root) const;
  /// The LP takes each row times this, as "at least".
  double sign() const { return at_least ? 1 : -1; }
  Row opposite() const;

  Kind kind;
  bool at_least;
  Load limit;
  Vertex root = kNoVertex;
  std::vector<Vertex> members = {};
  /// For each vertex; of kEdges, the ends of its edges are members.
  std::vector<Mark> marks = {};
  /// Sorted.
  std::vector<std::pair<Edge, int>> edges = {};
  /// Whether it stays in the LP while it is slack, as rules and decisions do.
  bool lasting = false;
};
using RowPtr = std::shared_ptr<const Row>;

Row row_on_edges(const Instance& instance, std::vector<std::pair<Edge, int>> edges, bool at_least,
                 Load limit);
Row row_on_set(const Instance& instance, Row::Kind kind, std::vector<Vertex> members, bool at_least,
               Load limit);

/// The rows that say what the rules ask, but for crossings.
std::vector<RowPtr> rows_of_terms(const Instance& instance);

/// A decision of the search is a row on whether any of some edges is used, on a number of rings, on
/// whether a root is open, or on the entries into a set. In a prefix it is its kind, 1 for at least
/// or 0 for at most, its limit, a count, and so many vertices: the ends of each edge, the root if
/// there is one, or the set.
void encode_decision(const Row& decision, std::vector<std::int32_t>& code);
/// Throws InputError unless the code is a list of decisions for this instance.
std::vector<RowPtr> decode_decisions(const Instance& instance, std::span<const std::int32_t> code);

}  // namespace cmst::rings
