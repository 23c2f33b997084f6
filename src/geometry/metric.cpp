#include "geometry/metric.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "geometry/diameter.hpp"

namespace cmst::geometry {
namespace {

// In metres: Vincenty's iteration stops within a hundredth of this.
constexpr double kGeodesicError = 1e-3;

// The constants are TSPLIB's own, the short pi too.
constexpr double kGeoRadius = 6378.388;
double radians_of_geo(double value) { return 3.141592 * degrees_of_geo(value) / 180.0; }

double geo_distance(Point a, Point b) {
  const double across = std::cos(radians_of_geo(a.y) - radians_of_geo(b.y));
  const double apart = std::cos(radians_of_geo(a.x) - radians_of_geo(b.x));
  const double summed = std::cos(radians_of_geo(a.x) + radians_of_geo(b.x));
  const double cosine = 0.5 * ((1.0 + across) * apart - (1.0 - across) * summed);
  return std::floor(kGeoRadius * std::acos(std::clamp(cosine, -1.0, 1.0)) + 1.0);
}

}  // namespace

double planar_distance(Metric::Kind kind, double dx, double dy, double scale) {
  using Kind = Metric::Kind;
  const double squared = dx * dx + dy * dy;
  switch (kind) {
    case Kind::kEuc2d:
      return round_length(std::sqrt(squared)) * scale;
    case Kind::kCeil2d:
      return std::ceil(std::sqrt(squared)) * scale;
    case Kind::kFloor2d:
      return std::floor(std::sqrt(squared)) * scale;
    case Kind::kMan2d:
      return round_length(dx + dy) * scale;
    case Kind::kMax2d:
      return round_length(std::max(dx, dy)) * scale;
    case Kind::kAtt:
      return std::ceil(std::sqrt(squared / 10.0)) * scale;
    default:
      return round_length(std::sqrt(squared) * scale);
  }
}

// TSPLIB's text rounds the degrees, but its published optima hold only if they are truncated.
double degrees_of_geo(double degrees_and_minutes) {
  const double degrees = std::trunc(degrees_and_minutes);
  return degrees + 5.0 * (degrees_and_minutes - degrees) / 3.0;
}

Metric::Metric(Kind kind, std::vector<Point> coordinates)
    : kind_(kind), coordinates_(std::move(coordinates)) {
  if (kind != Kind::kGeodesic) return;
  for (const Point& point : coordinates_) places_.emplace_back(point.y, point.x);
}

double Metric::scaled(int u, int v, double scale) const {
  if (kind_ == Kind::kGeodesic) return rounded_geodesic(places_[u], places_[v], scale);
  const Point a = coordinates_[u];
  const Point b = coordinates_[v];
  if (kind_ == Kind::kGeo) return geo_distance(a, b) * scale;
  return planar_distance(kind_, std::abs(a.x - b.x), std::abs(a.y - b.y), scale);
}

double Metric::overestimate(double scale) const {
  Position low = position(0);
  Position high = low;
  for (int v = 1; v < std::ssize(coordinates_); ++v) enclose(position(v), low, high);
  const double dx = high[0] - low[0];
  const double dy = high[1] - low[1];
  if (kind_ == Kind::kGeo) return std::ceil(kGeoRadius * 3.15) * scale;
  if (kind_ != Kind::kGeodesic) return planar_distance(kind_, dx, dy, scale);
  // A way over the globe is at most a little more than pi / 2 times its chord.
  return std::ceil((1.6 * std::hypot(dx, dy, high[2] - low[2]) + kGeodesicError) * scale);
}

Position Metric::position(int v) const {
  if (kind_ == Kind::kGeodesic) return {places_[v].x, places_[v].y, places_[v].z};
  const Point point = coordinates_[v];
  if (kind_ != Kind::kGeo) return {point.x, point.y, 0};
  const double latitude = radians_of_geo(point.x);
  const double longitude = radians_of_geo(point.y);
  const double ring = kGeoRadius * std::cos(latitude);
  return {ring * std::cos(longitude), ring * std::sin(longitude), kGeoRadius * std::sin(latitude)};
}

// Rounding takes at most a half from a length, or less than 1 if it is downwards, and a way over
// the globe is no shorter than its chord. The margins are far above the errors of the arithmetic.
Underestimate Metric::underestimate(double scale) const {
  using Norm = Underestimate::Norm;
  constexpr double kMargin = 1e-9;
  const double slope = scale * (1 - kMargin);
  const double half = 0.5 + kMargin;
  switch (kind_) {
    case Kind::kEuclidean:
      return {Norm::kStraight, slope, half};
    case Kind::kGeodesic:
      return {Norm::kStraight, slope, half + kGeodesicError * scale};
    case Kind::kEuc2d:
      return {Norm::kStraight, slope, half * scale};
    case Kind::kCeil2d:
      return {Norm::kStraight, slope, kMargin * scale};
    case Kind::kFloor2d:
      return {Norm::kStraight, slope, (1 + kMargin) * scale};
    case Kind::kMan2d:
      return {Norm::kSum, slope, half * scale};
    case Kind::kMax2d:
      return {Norm::kLargest, slope, half * scale};
    case Kind::kAtt:
      return {Norm::kStraight, slope / std::sqrt(10.0), kMargin * scale};
    case Kind::kGeo:
      break;
  }
  // The arc cosine is off by up to a few metres, and by any amount for angles of many turns.
  const bool few_turns = std::ranges::all_of(
      coordinates_, [](Point point) { return std::abs(point.x) + std::abs(point.y) < 1000; });
  return {Norm::kStraight, few_turns ? slope : 0, 0.01 * scale};
}

std::pair<int, int> Metric::farthest_pair() const {
  std::vector<Position> positions(coordinates_.size());
  for (int v = 0; v < std::ssize(positions); ++v) positions[v] = position(v);
  return geometry::farthest_pair(positions);
}

double Metric::longest() const {
  const auto [u, v] = farthest_pair();
  const double straight = std::sqrt(squared_distance(position(u), position(v)));
  return kind_ == Kind::kGeodesic && straight > 0 ? geodesic(places_[v], places_[u]) : straight;
}

std::vector<Point> Metric::map() const {
  if (kind_ == Kind::kGeodesic) return project(places_);
  if (kind_ != Kind::kGeo) return coordinates_;
  std::vector<Place> places;
  places.reserve(coordinates_.size());
  for (const Point& point : coordinates_) {
    places.emplace_back(degrees_of_geo(point.x), degrees_of_geo(point.y));
  }
  return project(places);
}

}  // namespace cmst::geometry
