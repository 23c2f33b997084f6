#pragma once

#include <vector>

#include "geometry/point.hpp"

namespace cmst::io {

/// A flat map in metres, for the geometry of rules on the globe. It only shifts and stretches
/// longitude and latitude, exactly to their ninth decimal. So what is straight, touches or crosses
/// on it does so in GeoJSON too.
class Chart {
 public:
  /// True to scale in the middle of these places.
  explicit Chart(const std::vector<geometry::Point>& places);

  geometry::Point point(geometry::Point place) const;
  geometry::Point place(geometry::Point point) const;
  /// By what share a length from west to east is off at a place.
  double distortion(geometry::Point place) const;

 private:
  /// In billionths of a degree.
  geometry::Point middle_;
  /// In whole metres.
  geometry::Point degree_;
};

}  // namespace cmst::io
