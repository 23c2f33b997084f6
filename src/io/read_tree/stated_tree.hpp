#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/read_tree/read_tree.hpp"
#include "io/text/decimal.hpp"

namespace cmst::io {

struct StatedEdge {
  /// Labels, in either direction.
  std::string from;
  std::string to;
  /// The name of its type of cable; empty if the file gives none.
  std::string cable = {};
  /// That type's capacity, if the file has its own list of types.
  std::optional<Decimal> rating = {};
  /// Its ends and bends, in either direction; empty if the file draws none.
  std::vector<Point> route = {};
  /// Whether the file draws something that is no line.
  bool broken_route = false;
};

/// What a result says of itself.
struct Claims {
  std::string status;
  std::optional<Decimal> cost;
  std::optional<Decimal> lower_bound;
  /// The highest bound of its history.
  std::optional<Decimal> earlier_bound;
  /// As a fraction of the cost.
  std::optional<Decimal> gap;
  /// The keys of its `cost_by_kind`.
  std::vector<std::string> kinds_of_cost = {};
};

/// What a file or a caller says of a tree, before any check.
struct StatedTree {
  std::vector<StatedEdge> edges;
  Claims claims = {};
  std::optional<Decimal> capacity = {};
  /// Whether the labels may have been through defuse_formula.
  bool defused = false;
  /// What its reader has found already.
  std::vector<Violation> violations = {};
  std::vector<std::string> notices = {};
  /// Those that it lists apart from the others. A file may also have them among `edges`.
  std::optional<std::vector<StatedEdge>> closing_edges = {};
};

/// Finds every violation, and prices the edges. `as_drawn` is that of TreeOptions.
CheckedTree judge_tree(const StatedTree& stated, const Dataset& dataset, bool as_drawn = false);

}  // namespace cmst::io
