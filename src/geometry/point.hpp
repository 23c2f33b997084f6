#pragma once

#include <algorithm>
#include <array>

namespace cmst::geometry {

struct Point {
  double x = 0;
  double y = 0;

  bool operator==(const Point&) const = default;
};

/// A site in a space where straight lines are about as long as a metric's distances.
using Position = std::array<double, 3>;

/// Widens the box from `low` to `high` until it holds the position.
inline void enclose(const Position& position, Position& low, Position& high) {
  for (int axis = 0; axis < 3; ++axis) {
    low[axis] = std::min(low[axis], position[axis]);
    high[axis] = std::max(high[axis], position[axis]);
  }
}

}  // namespace cmst::geometry
