#include "io/dataset.hpp"

#include <cmath>
#include <utility>

namespace cmst::io {
namespace {

double length_on_globe(Point a, Point b) {
  return a == b ? 0 : geodesic(geometry::Place(a.y, a.x), geometry::Place(b.y, b.x));
}

}  // namespace

const Cable* Dataset::cable_for(Load load) const {
  const Cable* best = nullptr;
  for (const Cable& cable : cables) {
    if (cable.capacity >= load && (best == nullptr || std::pair(cable.price, cable.capacity) <
                                                          std::pair(best->price, best->capacity))) {
      best = &cable;
    }
  }
  return best;
}

double Dataset::length(Vertex u, Vertex v) const {
  using Kind = geometry::Metric::Kind;
  // A geodesic's last digit may depend on the direction.
  if (u > v) std::swap(u, v);
  const Problem& own = as_stated();
  const geometry::Metric* const sites = own.sites();
  if (sites != nullptr && sites->kind() == Kind::kGeodesic) {
    const std::vector<Point> way = route(u, v);
    double sum = 0;
    for (std::size_t i = 1; i < way.size(); ++i) sum += length_on_globe(way[i - 1], way[i]);
    return sum;
  }
  if (sites == nullptr || !is_straight(sites->kind())) {
    return static_cast<double>(own.cost(u, v)) /
           std::pow(10.0, direct ? direct_decimals : cost_decimals);
  }
  if (routes && routes->bends(u, v)) return routes->length(u, v);
  const double dx = sites->coordinates()[u].x - sites->coordinates()[v].x;
  const double dy = sites->coordinates()[u].y - sites->coordinates()[v].y;
  return std::sqrt(dx * dx + dy * dy);
}

std::vector<Point> Dataset::route(Vertex u, Vertex v) const {
  const std::vector<Point>& at = coordinates();
  if (at.empty()) return {};
  if (!routes || !routes->bends(u, v)) return {at[u], at[v]};
  std::vector<Point> way = routes->points(u, v);
  if (chart) {
    for (Point& point : way) point = chart->place(point);
  }
  way.front() = at[u];
  way.back() = at[v];
  return way;
}

bool is_straight(geometry::Metric::Kind kind) {
  using enum geometry::Metric::Kind;
  return kind == kEuclidean || kind == kEuc2d || kind == kCeil2d || kind == kFloor2d;
}

}  // namespace cmst::io
