#pragma once

#include <vector>

#include "geometry/point.hpp"

namespace cmst::geometry {

/// A flat map in metres, for the geometry of rules on the globe. It only shifts and stretches
/// longitude and latitude, exactly to their ninth decimal. So what is straight, touches or crosses
/// on it does so in GeoJSON too.
class Chart {
 public:
  /// True to scale in the middle of these places.
  explicit Chart(const std::vector<Point>& places);

  Point point(Point place) const;
  Point place(Point point) const;
  /// By what share a length from west to east is off at a place.
  double distortion(Point place) const;

 private:
  /// In billionths of a degree.
  Point middle_;
  /// In whole metres.
  Point degree_;
};

}  // namespace cmst::geometry
