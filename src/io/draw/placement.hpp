#pragma once

#include <vector>

#include "io/branches.hpp"

namespace cmst::io {

struct Layout {
  enum class Kind {
    kMap,     ///< The file's own coordinates.
    kFitted,  ///< Points whose distances match the costs.
    kRadial,  ///< The tree around its root, for costs that no points in a plane match.
  };
  Kind kind;
  std::vector<Point> points;
  /// For each branch, from its parent to its child.
  std::vector<std::vector<Point>> routes;
  std::vector<geometry::Zone> zones;
  /// The two ends of each street, one after the other.
  std::vector<Point> streets = {};
};

/// Where to draw each vertex, edge and zone.
Layout lay_out(const Dataset& dataset, const std::vector<Branch>& branches);

}  // namespace cmst::io
