#pragma once

#include <string>
#include <vector>

#include "geometry/trenches.hpp"
#include "io/dataset.hpp"
#include "io/laid.hpp"
#include "io/report.hpp"

namespace cmst::io {

/// The edge from a terminal to its parent, or the closing edge from a ring's root to its last
/// terminal.
struct Branch {
  Vertex parent;
  Vertex child;
  Cost cost;
  /// The demand of the child and all below it; 0 for a closing edge.
  Load load;
  /// Which subtree it belongs to, from 0 and on through all roots.
  int subtree;
  Vertex root;
  bool closing = false;
};

/// The tree's edges in depth-first order, so root by root and subtree by subtree; none if there is
/// no tree. A ring's closing edge follows its other edges.
std::vector<Branch> outline(const Problem& problem, const Tree& tree);

int count_subtrees(const std::vector<Branch>& branches);

/// Such as "F03" for the third of 12 subtrees.
std::string feeder_name(int subtree, int subtrees);
/// For each branch its feeder's name and its place in that subtree, such as "F03-1".
std::vector<std::string> cable_names(const std::vector<Branch>& branches);

/// The vertices that it passes in the streets, such as "S > j4 > j9 > H2".
std::string path_text(const Dataset& dataset, const Branch& branch);
/// Its type of cable; null if the dataset has none.
const Cable* cable_of(const Dataset& dataset, const Branch& branch);
/// The length of its route, and the extra length that each edge is given.
double order_length(const Dataset& dataset, const Branch& branch);
/// Whether it is a kept link whose stated cost replaces the usual one.
bool has_own_cost(const Dataset& dataset, const Branch& branch);

inline bool has_datasheet(const Dataset& dataset) {
  return !dataset.cables.empty() && dataset.cables[0].conductor;
}
bool prices_losses(const Dataset& dataset);

/// Whether edges have a length apart from their cost, and whether they have a route to show.
inline bool has_lengths(const Dataset& dataset) {
  return dataset.routes || !dataset.cables.empty();
}
inline bool has_zones(const Dataset& dataset) {
  return dataset.routes && !dataset.routes->zones().empty();
}
/// Whether they may bend in the plane of the rules.
inline bool has_bends(const Dataset& dataset) {
  return has_zones(dataset) || allows_detours(dataset);
}
inline bool has_routes(const Dataset& dataset) {
  return has_bends(dataset) || (dataset.streets && !dataset.points.empty());
}

/// Where the branches share a trench or run through a site; nothing unless a rule needs geometry.
geometry::Overlaps overlaps_of(const Dataset& dataset, const std::vector<Branch>& branches);

/// Sums over some of a tree's edges. The length is 0 unless has_lengths().
struct Total {
  void add(const Dataset& dataset, const Branch& branch);

  int edges = 0;
  double length = 0;
  Cost cost = 0;
};

struct CableTotal {
  const Cable* cable;
  Total total;
};

/// The cable types in use, by rising capacity.
std::vector<CableTotal> total_by_cable(const Dataset& dataset, const std::vector<Branch>& branches);

/// A length for people to read: two decimals, and more where that leaves under four digits.
std::string format_length(double length);

/// A gap as a percentage. One that is not zero never reads as zero.
std::string format_gap(double gap);

/// The outcome in one line, such as "cost 573, optimal".
std::string headline(const Dataset& dataset, const Report& report);

/// A colour for each subtree, as #rrggbb.
std::string subtree_colour(int subtree);

}  // namespace cmst::io
