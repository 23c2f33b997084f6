#include "geometry/chart.hpp"

#include <algorithm>
#include <cmath>

#include "geometry/geodesic.hpp"

namespace cmst::geometry {
namespace {

constexpr double kParts = 1e9;
constexpr double kTurn = 360 * kParts;

Point metres_in_a_degree(double latitude) {
  constexpr double kStep = 1e-3;
  const Place south(std::min(latitude, 90 - kStep), 0);
  const Place north(std::min(latitude + kStep, 90.0), 0);
  return {geodesic(Place(latitude, 0), Place(latitude, kStep)) / kStep,
          geodesic(south, north) / kStep};
}

}  // namespace

// Longitudes count from the first place's, since the places may lie across the date line.
Chart::Chart(const std::vector<Point>& places) {
  const auto east_of_first = [&](Point p) { return std::remainder(p.x - places[0].x, 360); };
  const auto [west, east] = std::ranges::minmax(places, {}, east_of_first);
  const auto [south, north] = std::ranges::minmax(places, {}, &Point::y);
  const Point middle{places[0].x + (east_of_first(west) + east_of_first(east)) / 2,
                     (south.y + north.y) / 2};
  middle_ = {std::round(middle.x * kParts), std::round(middle.y * kParts)};
  const Point metres = metres_in_a_degree(middle.y);
  degree_ = {std::max(1.0, std::round(metres.x)), std::round(metres.y)};
}

Point Chart::point(Point place) const {
  return {std::remainder(std::round(place.x * kParts) - middle_.x, kTurn) * degree_.x / kParts,
          (std::round(place.y * kParts) - middle_.y) * degree_.y / kParts};
}

Point Chart::place(Point point) const {
  return {std::remainder(std::round(point.x * kParts / degree_.x) + middle_.x, kTurn) / kParts,
          (std::round(point.y * kParts / degree_.y) + middle_.y) / kParts};
}

double Chart::distortion(Point place) const {
  return std::abs(metres_in_a_degree(place.y).x / degree_.x - 1);
}

}  // namespace cmst::geometry
