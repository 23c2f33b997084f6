#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <utility>
#include <vector>

#include "geometry/geodesic.hpp"
#include "geometry/point.hpp"

namespace cmst::geometry {

/// Up to here a double holds every whole number, and so do sums of a few.
inline constexpr double kMaxCoordinate = 1e15;

/// The least that a metric's scaled distance can be, given how far apart two positions are.
struct Underestimate {
  enum class Norm { kStraight, kSum, kLargest };

  /// `gap` is at most the positions' difference on each axis. The result must fit 63 bits.
  double operator()(const Position& gap) const {
    const double length = norm == Norm::kStraight
                              ? std::sqrt(gap[0] * gap[0] + gap[1] * gap[1] + gap[2] * gap[2])
                          : norm == Norm::kSum ? gap[0] + gap[1]
                                               : std::max(gap[0], gap[1]);
    const double above = std::max(0.0, slope * length - slack + 1);
    return static_cast<double>(static_cast<std::int64_t>(above));
  }

  /// A scaled distance is a whole number, and strictly above slope * length - slack.
  Norm norm = Norm::kStraight;
  double slope = 0;
  double slack = 1;
};

/// An angle that TSPLIB's GEO writes as degrees.minutes, in degrees.
double degrees_of_geo(double degrees_and_minutes);

/// Distances that follow from coordinates.
class Metric {
 public:
  /// Checkpoints depend on the order.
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

  Kind kind() const { return kind_; }
  const std::vector<Point>& coordinates() const { return coordinates_; }
  /// Whether the distances are whole numbers by definition.
  bool whole() const { return kind_ != Kind::kEuclidean && kind_ != Kind::kGeodesic; }
  /// The distance times `scale`, rounded to a whole number.
  double scaled(int u, int v, double scale) const;
  /// No scaled distance is above this.
  double overestimate(double scale) const;
  Position position(int v) const;
  /// For a scale that is a whole number.
  Underestimate underestimate(double scale) const;
  /// The two vertices whose positions are farthest apart.
  std::pair<int, int> farthest_pair() const;
  /// The longest distance, for a metric that is not whole().
  double longest() const;
  /// Where to draw the vertices.
  std::vector<Point> map() const;

 private:
  Kind kind_;
  std::vector<Point> coordinates_;
  std::vector<Place> places_;
};

/// Metric::scaled for a kind in the plane. It never falls as dx or dy grows.
double planar_distance(Metric::Kind kind, double dx, double dy, double scale);

}  // namespace cmst::geometry
