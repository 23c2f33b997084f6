#include "geometry/metric.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace cmst::geometry {
namespace {

// TSPLIB's text rounds the degrees, but its published optima hold only if they are truncated.
double degrees_of_geo(double degrees_and_minutes) {
  const double degrees = std::trunc(degrees_and_minutes);
  return degrees + 5.0 * (degrees_and_minutes - degrees) / 3.0;
}

// The constants are TSPLIB's own, the short pi too.
double geo_distance(Point a, Point b) {
  const auto radians = [](double value) { return 3.141592 * degrees_of_geo(value) / 180.0; };
  const double across = std::cos(radians(a.y) - radians(b.y));
  const double apart = std::cos(radians(a.x) - radians(b.x));
  const double summed = std::cos(radians(a.x) + radians(b.x));
  const double cosine = 0.5 * ((1.0 + across) * apart - (1.0 - across) * summed);
  return std::floor(6378.388 * std::acos(std::clamp(cosine, -1.0, 1.0)) + 1.0);
}

}  // namespace

Metric::Metric(Kind kind, std::vector<Point> coordinates)
    : kind_(kind), coordinates_(std::move(coordinates)) {
  if (kind != Kind::kGeodesic) return;
  for (const Point& point : coordinates_) places_.emplace_back(point.y, point.x);
}

double Metric::scaled(int u, int v, double scale) const {
  const double dx = std::abs(coordinates_[u].x - coordinates_[v].x);
  const double dy = std::abs(coordinates_[u].y - coordinates_[v].y);
  const double squared = dx * dx + dy * dy;
  switch (kind_) {
    case Kind::kEuclidean:
      return round_length(std::sqrt(squared) * scale);
    case Kind::kGeodesic:
      return rounded_geodesic(places_[u], places_[v], scale);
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
    case Kind::kGeo:
      break;
  }
  return geo_distance(coordinates_[u], coordinates_[v]) * scale;
}

double Metric::longest() const {
  if (kind_ == Kind::kGeodesic) return longest_geodesic(places_);
  double most = 0;
  for (std::size_t u = 0; u < coordinates_.size(); ++u) {
    for (std::size_t v = 0; v < u; ++v) {
      const double dx = coordinates_[u].x - coordinates_[v].x;
      const double dy = coordinates_[u].y - coordinates_[v].y;
      most = std::max(most, dx * dx + dy * dy);
    }
  }
  return std::sqrt(most);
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
