#pragma once

#include <span>

#include "geometry/point.hpp"

// Rough geometry, for doubts, notices and pictures. What decides a rule is exact, and in geometry/.

namespace cmst::io {

using geometry::Point;

double distance_between(Point a, Point b);
/// From a point to the nearest one on the segment from `a` to `b`.
double distance_to_side(Point p, Point a, Point b);
/// Of a triangle; positive if `c` lies to the left of the way from `a` to `b`.
double twice_the_area(Point a, Point b, Point c);

/// The least upright box around one point or more.
struct Extent {
  explicit Extent(std::span<const Point> points);

  double width() const { return east - west; }
  double height() const { return north - south; }
  double diagonal() const { return distance_between({west, south}, {east, north}); }
  Point middle() const { return {(west + east) / 2, (south + north) / 2}; }
  /// The wider of the gaps along x and along y; at most 0 if the two touch or overlap.
  double gap_to(const Extent& other) const;
  double gap_to(Point p) const { return gap_to(Extent({&p, 1})); }

  double west, east, south, north;
};

}  // namespace cmst::io
