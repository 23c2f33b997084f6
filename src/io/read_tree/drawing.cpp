#include "io/read_tree/drawing.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "geometry/terrain.hpp"
#include "io/laid.hpp"
#include "io/text/labels.hpp"
#include "io/text/text.hpp"
#include "model/survey.hpp"
#include "rules/scope.hpp"

namespace cmst::io {
namespace {

// A drawing may end a cable beside its site, or round its coordinates: by this share of the edge.
constexpr double kEndSlack = 0.02;
// Routes are the same if they differ by less than this share of the edge, a millimetre in a
// kilometre.
constexpr double kSameRoute = 1e-6;

// Each leg of a route is compared with the others, the zones and the sites.
constexpr std::size_t kMostPoints = 10'000;

// Without the points at which it runs straight on.
std::vector<Point> turning_points(const std::vector<Point>& route, double slack) {
  std::vector<Point> corners{route[0]};
  for (std::size_t i = 1; i + 1 < route.size(); ++i) {
    const Point a = corners.back();
    const Point b = route[i];
    const Point c = route[i + 1];
    const double aside = std::abs(twice_the_area(a, b, c));
    const bool turns_back = (b.x - a.x) * (c.x - b.x) + (b.y - a.y) * (c.y - b.y) < 0;
    if (turns_back || aside > slack * distance_between(a, c)) corners.push_back(b);
  }
  corners.push_back(route.back());
  return corners;
}

// Turns the route to start at `from`, and puts its ends on the sites. False if they are elsewhere.
bool attach(std::vector<Point>& route, Point from, Point to) {
  if (distance_between(route.back(), from) < distance_between(route[0], from))
    std::ranges::reverse(route);
  const double slack = kEndSlack * distance_between(from, to);
  if (!(distance_between(route[0], from) <= slack && distance_between(route.back(), to) <= slack))
    return false;
  route.front() = from;
  route.back() = to;
  return true;
}

}  // namespace

const Cable* cable_named(const Dataset& dataset, std::string_view name, Load load) {
  const auto rank = [&](const Cable& cable) {
    return std::tuple(cable.name != name, std::max<Load>(load - cable.capacity, 0), cable.price);
  };
  const Cable* best = nullptr;
  const std::string key = dataset.cables.empty() ? "" : loose_key(name);
  for (const Cable& cable : dataset.cables) {
    if (loose_key(cable.name) != key && defuse_formula(cable.name) != name) continue;
    if (best == nullptr || rank(cable) < rank(*best)) best = &cable;
  }
  return best;
}

Cost price_of(const Dataset& dataset, Link link, double length, const Cable* cable, Load load) {
  std::optional<double> price;
  if (cable != nullptr) {
    price = rules::rounding_halves_up(cable->price_at(load) * std::pow(10.0, dataset.cost_decimals),
                                      length + dataset.edge_terms().extra_length);
  }
  const Problem& direct = dataset.as_stated();
  double cost = length * direct.scale();
  if (dataset.survey) {
    cost = dataset.survey->cost_at(link.parent, link.child, length, price);
  } else if (direct.sites()->whole() && cost < geometry::kMaxCoordinate) {
    cost = geometry::Metric(direct.sites()->kind(), {{0, 0}, {length, 0}})
               .scaled(0, 1, direct.scale());
  }
  return cost < static_cast<double>(Problem::max_edge_cost(direct.size())) ? std::llround(cost)
                                                                           : kNoEdge;
}

Ground::Ground(const Dataset& dataset) : dataset_(dataset), sites_(dataset.points) {
  if (!dataset.places.empty()) chart_ = dataset.chart ? *dataset.chart : Chart(dataset.places);
  for (Vertex v = 0; dataset.on_globe && v < std::ssize(sites_); ++v)
    sites_[v] = chart_->point(dataset.places[v]);
  extent_ = geometry::largest_coordinate(sites_);
  if (!dataset.routes) return;
  for (const geometry::Zone& zone : dataset.routes->zones())
    extent_ = std::max(extent_, geometry::largest_coordinate(zone.corners));
}

// Where the sites have degrees beside x and y, a drawing may use either. Within one edge the two
// maps differ only by a shift, a turn and a scale, which its ends show.
std::vector<Point> Ground::from_degrees(std::vector<Point> route, Vertex parent,
                                        Vertex child) const {
  for (Point& point : route) point = chart_->point(point);
  const Point a = chart_->point(dataset_.places[parent]);
  const Point b = chart_->point(dataset_.places[child]);
  if (dataset_.on_globe || a == b || !attach(route, a, b)) return route;
  const Point from = sites_[parent];
  const Point way{sites_[child].x - from.x, sites_[child].y - from.y};
  const double square = std::pow(distance_between(a, b), 2);
  for (Point& p : route) {
    const double along = ((p.x - a.x) * (b.x - a.x) + (p.y - a.y) * (b.y - a.y)) / square;
    const double left = twice_the_area(a, b, p) / square;
    p = {from.x + along * way.x - left * way.y, from.y + along * way.y + left * way.x};
  }
  return route;
}

DrawnRoute Ground::lay(const StatedEdge& stated, Vertex parent, Vertex child) const {
  if (stated.broken_route || stated.route.size() == 1 ||
      !(geometry::largest_coordinate(stated.route) <= geometry::kMaxCoordinate))
    return {"has a route that is not a list of points with x and y"};
  // The network, and not the file, gives a cable its way through the streets.
  if (stated.route.empty() || dataset_.streets) return {};
  if (stated.route.size() > kMostPoints)
    return {fmt::format("has a route of more than {} points", kMostPoints)};
  if (sites_.empty()) return {"has a route, but the instance has no coordinates"};
  std::vector<Point> route = stated.route;
  bool attached = !dataset_.on_globe && attach(route, sites_[parent], sites_[child]);
  if (!attached && chart_) {
    route = from_degrees(stated.route, parent, child);
    attached = attach(route, sites_[parent], sites_[child]);
  }
  if (!attached) {
    const auto [first, last] = std::pair(stated.route.front(), stated.route.back());
    return {fmt::format("is drawn from ({}, {}) to ({}, {}), which is not where those sites lie",
                        first.x, first.y, last.x, last.y)};
  }

  const double slack = kSameRoute * distance_between(sites_[parent], sites_[child]);
  const std::vector<Point> shortest = dataset_.routes ? dataset_.routes->points(parent, child)
                                                      : std::vector{sites_[parent], sites_[child]};
  const auto near = [slack](Point a, Point b) { return distance_between(a, b) <= slack; };
  // A detour counts however slight it is, since it may be what avoids a crossing.
  const auto corners = [&](const std::vector<Point>& way) {
    return allows_detours(dataset_) ? way : turning_points(way, slack);
  };
  if (std::ranges::equal(corners(route), corners(shortest), near)) return {};

  const geometry::Metric* const metric = dataset_.as_stated().sites();
  if (metric == nullptr || (metric->whole() && !is_straight(metric->kind())))
    return {"is drawn with bends, but the instance's costs are not the lengths of lines"};
  route.erase(std::unique(route.begin() + 1, route.end()), route.end());
  const auto place = [this](Point point) {
    const auto [longitude, latitude] = chart_->place(point);
    return geometry::Place(std::clamp(latitude, -90.0, 90.0), longitude);
  };
  double length = 0;
  for (std::size_t i = 1; i < route.size(); ++i) {
    length += dataset_.on_globe ? geodesic(place(route[i - 1]), place(route[i]))
                                : distance_between(route[i - 1], route[i]);
  }
  return {"", std::move(route), length};
}

std::vector<Violation> Ground::judge(const std::vector<Point>& route, Vertex parent,
                                     Vertex child) const {
  using geometry::Stage;
  if (!dataset_.routes) return {};
  const geometry::Lattice lattice(std::max(extent_, geometry::largest_coordinate(route)));
  std::vector<geometry::Node> nodes;
  nodes.reserve(route.size());
  for (const Point& point : route) nodes.push_back(lattice.node(point));
  // Only a root may lie outside the border, and its route enters once.
  const auto is_blocked_by = [&](const std::vector<geometry::Zone>& zones) {
    const geometry::Terrain terrain(zones, lattice);
    const bool outside = dataset_.problem.is_root(parent) &&
                         terrain.place(nodes[0]).kind == geometry::Placement::Kind::kOutsideBorder;
    Stage stage = outside ? Stage::kOutside : Stage::kInside;
    for (std::size_t i = 1; i < nodes.size() && stage != Stage::kBlocked; ++i)
      stage = terrain.walk(nodes[i - 1], nodes[i], stage);
    return stage == Stage::kBlocked ||
           terrain.place(nodes.back()).kind != geometry::Placement::Kind::kInside;
  };

  std::vector<Violation> found;
  const std::vector<geometry::Zone>& zones = dataset_.routes->zones();
  if (!zones.empty() && is_blocked_by(zones)) {
    std::vector<geometry::Zone> borders;
    for (std::size_t i = 0; i < zones.size(); ++i) {
      if (zones[i].border) {
        borders.push_back(zones[i]);
      } else if (is_blocked_by({zones[i]})) {
        found.push_back(
            {"zones", "is drawn through the obstacle " + quote(dataset_.zone_names[i])});
      }
    }
    if (!borders.empty() && is_blocked_by(borders))
      found.push_back({"zones", "is drawn outside the border"});
    if (found.empty()) found.push_back({"zones", "is drawn between two zones that leave no room"});
  }
  const Extent box(route);
  const double clearance =
      dataset_.edge_terms().keeps(parent, child) ? 0 : dataset_.clearance.value_or(0);
  for (Vertex v = 0; clearance > 0 && v < std::ssize(sites_); ++v) {
    if (box.gap_to(sites_[v]) > 2 * clearance) continue;
    const geometry::Node site = lattice.node(sites_[v]);
    const std::int64_t reach = std::max<std::int64_t>(1, lattice.scaled(clearance));
    const auto passes = [&](geometry::Node a, geometry::Node b) {
      return closer_than(a, b, site, reach);
    };
    if (v == parent || v == child || std::ranges::adjacent_find(nodes, passes) == nodes.end())
      continue;
    found.push_back(
        {"clearance",
         fmt::format("is drawn closer than {} to {}", clearance, quote(dataset_.labels[v])),
         {v}});
  }
  return found;
}

}  // namespace cmst::io
