#pragma once

#include <vector>

#include "geometry/geodesic.hpp"
#include "geometry/point.hpp"

namespace cmst::geometry {

/// Up to here a double holds every whole number, and so do sums of a few.
inline constexpr double kMaxCoordinate = 1e15;

/// Distances that follow from coordinates.
class Metric {
 public:
  enum class Kind {
    kEuclidean,
    kGeodesic,  ///< Metres on WGS 84; x is the longitude and y the latitude, in degrees.
    // TSPLIB's, each with its own rounding to whole numbers.
    kEuc2d,
    kCeil2d,
    kFloor2d,
    kMan2d,
    kMax2d,
    kAtt,
    kGeo,  ///< x is the latitude and y the longitude, as degrees.minutes.
  };

  Metric(Kind kind, std::vector<Point> coordinates);

  /// Whether the distances are whole numbers by definition.
  bool whole() const { return kind_ != Kind::kEuclidean && kind_ != Kind::kGeodesic; }
  /// The distance times `scale`, rounded to a whole number.
  double scaled(int u, int v, double scale) const;
  /// The longest distance, for a metric that is not whole().
  double longest() const;
  /// Where to draw the vertices.
  std::vector<Point> map() const;

 private:
  Kind kind_;
  std::vector<Point> coordinates_;
  std::vector<Place> places_;
};

}  // namespace cmst::geometry
