#pragma once

#include <vector>

#include "geometry/point.hpp"

namespace cmst::io {

/// What the sites' longitudes and latitudes say about the map that their x and y are on.
struct MeasuredScale {
  /// The true length of a unit on the map; 0 if the degrees are too coarse to tell.
  double metres = 0;
  /// By what share the rounding of the coordinates may have changed that.
  double uncertainty = 0;
  /// The sites whose two positions disagree, although those of most others agree.
  std::vector<int> misfits;
};

MeasuredScale measure_scale(const std::vector<geometry::Point>& points,
                            const std::vector<geometry::Point>& places);

}  // namespace cmst::io
