#pragma once

#include <span>
#include <utility>
#include <vector>

#include "geometry/routes.hpp"

namespace cmst::geometry {

/// Where the cables of a layout touch without having a common end there.
struct Overlaps {
  /// A straight stretch in which two or more cables lie.
  struct Trench {
    Point from;
    Point to;
    std::vector<int> cables;
  };
  /// A cable that runs through a site on its way.
  struct Pass {
    int cable;
    int site;
  };

  std::vector<Trench> trenches;
  std::vector<Pass> passes;
};

/// A cable is given by its two sites, and named by its place in the list.
Overlaps find_overlaps(const Routes& routes, std::span<const std::pair<int, int>> cables);

}  // namespace cmst::geometry
