#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/dataset.hpp"
#include "io/text/decimal.hpp"
#include "io/text/source.hpp"

namespace cmst::io {

/// What a file says of a tree, before any check.
struct StatedTree {
  struct Edge {
    std::string from;
    std::string to;
  };
  std::vector<Edge> edges;
  std::optional<Decimal> cost;
  std::optional<Decimal> capacity;
  /// Whether the labels may have been through defuse_formula.
  bool defused = false;
};

/// Reads a result, GeoJSON, or any JSON with a list of edges. Throws InputError.
StatedTree read_json_tree(const Source& source);

bool is_windio_tree(const Source& source);
/// The turbines go by their identifiers, or else by the order of the terminals. Throws InputError.
StatedTree read_windio_tree(const Source& source, const Dataset& dataset);

}  // namespace cmst::io
