#include "io/gradient.hpp"

#include <algorithm>

#include "geometry/geodesic.hpp"
#include "model/survey.hpp"

namespace cmst::io {
namespace {

// How the distance to `other` grows as `site` moves. Where the two coincide it has no derivative,
// and 0 is a subgradient.
Point slope_of_distance(Point site, Point other, bool on_globe) {
  if (site == other) return {0, 0};
  if (!on_globe) {
    const double length = distance_between(site, other);
    return {(site.x - other.x) / length, (site.y - other.y) / length};
  }
  // In degrees: short against the edge, and long against the rounding of a geodesic.
  const double step = std::min(distance_between(site, other), 1.0) / 1000;
  const auto from = [&](double east, double north) {
    return geodesic(geometry::Place(site.y + north, site.x + east),
                    geometry::Place(other.y, other.x));
  };
  return {(from(step, 0) - from(-step, 0)) / (2 * step),
          (from(0, step) - from(0, -step)) / (2 * step)};
}

}  // namespace

std::vector<Point> cost_gradient(const Dataset& dataset, const std::vector<Branch>& branches) {
  const geometry::Metric* const sites = dataset.as_stated().sites();
  if (branches.empty() || sites == nullptr || (sites->whole() && !is_straight(sites->kind())))
    return {};
  std::vector<Point> gradient(dataset.problem.size(), Point{0, 0});
  for (const Branch& branch : branches) {
    if (has_own_cost(dataset, branch)) continue;
    const Cable* const cable = cable_of(dataset, branch);
    const double price = cable == nullptr ? 1 : cable->price_at(branch.load);
    // Only the first and the last leg of a route move with its ends.
    const std::vector<Point> route = dataset.route(branch.parent, branch.child);
    const auto pull = [&](Vertex v, Point site, Point next) {
      const Point slope = slope_of_distance(site, next, dataset.on_globe);
      gradient[v] = {gradient[v].x + price * slope.x, gradient[v].y + price * slope.y};
    };
    pull(branch.parent, route.front(), route[1]);
    pull(branch.child, route.back(), route[route.size() - 2]);
  }
  return gradient;
}

}  // namespace cmst::io
