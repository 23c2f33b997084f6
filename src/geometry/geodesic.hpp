#pragma once

#include <cstdint>
#include <vector>

#include "geometry/point.hpp"

namespace cmst::geometry {

/// The nearest whole number to one that is not negative, halves up, without a library call.
inline double round_length(double length) {
  return length < 0x1p52 ? static_cast<double>(static_cast<std::int64_t>(2 * length + 1) >> 1)
                         : length;
}

/// A place on the WGS 84 ellipsoid.
struct Place {
  Place(double latitude_degrees, double longitude_degrees);

  /// In radians.
  double latitude;
  double longitude;
  /// In metres from the Earth's centre, with z to the north.
  double x;
  double y;
  double z;
};

/// The length in metres of the shortest path on the ellipsoid.
double geodesic(const Place& a, const Place& b);

/// geodesic(a, b) * scale, rounded to a whole number, and mostly found without iterating.
double rounded_geodesic(const Place& a, const Place& b, double scale);

/// A flat map, in metres, that is true to scale at the places' mean latitude.
std::vector<Point> project(const std::vector<Place>& places);

}  // namespace cmst::geometry
