#include "model/survey.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "model/sorting.hpp"

namespace cmst {
namespace {

using geometry::Metric;
using geometry::Point;

// All pairs of 2,000 sites fit in 32 MB. Among more, a search keeps to each site's near edges.
constexpr std::size_t kLeastKnownLengths = 1U << 21U;
constexpr std::size_t kKnownLengthsPerSite = 32;

bool is_on_globe(const Problem& direct) {
  return direct.sites() != nullptr && direct.sites()->kind() == Metric::Kind::kGeodesic;
}

double length_on_globe(Point a, Point b) {
  return a == b ? 0 : geodesic(geometry::Place(a.y, a.x), geometry::Place(b.y, b.x));
}

double length_in_plane(Point a, Point b) {
  return std::sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y));
}

// The metric that gives direct_length unrounded, if there is one.
std::optional<Metric> unrounded_metric(const Problem& direct) {
  const Metric* const sites = direct.sites();
  if (is_on_globe(direct)) return *sites;
  if (sites == nullptr || !is_straight(sites->kind())) return std::nullopt;
  return Metric(Metric::Kind::kEuclidean, sites->coordinates());
}

void append_points(const std::vector<Point>& points, RuleCode& code) {
  for (const auto& [x, y] : points) code.real.insert(code.real.end(), {x, y});
}

std::vector<Point> take_points(std::vector<double>::const_iterator& next, std::int64_t count) {
  std::vector<Point> taken(count);
  for (Point& point : taken) point = {*next++, *next++};
  return taken;
}

}  // namespace

bool is_straight(Metric::Kind kind) {
  using enum Metric::Kind;
  return kind == kEuclidean || kind == kEuc2d || kind == kCeil2d || kind == kFloor2d;
}

double direct_length(const Problem& direct, double unit, Vertex u, Vertex v) {
  // A geodesic's last digit may depend on the direction.
  if (u > v) std::swap(u, v);
  const Metric* const sites = direct.sites();
  if (sites != nullptr && is_straight(sites->kind()))
    return length_in_plane(sites->coordinates()[u], sites->coordinates()[v]);
  if (sites != nullptr && sites->kind() == Metric::Kind::kGeodesic)
    return length_on_globe(sites->coordinates()[u], sites->coordinates()[v]);
  return static_cast<double>(direct.cost(u, v)) / unit;
}

// The numbers of roots and sites, then each zone's kind and size; and all their points.
RuleCode code_of(const geometry::Routes& routes) {
  RuleCode code{"routes", {routes.roots(), std::ssize(routes.sites())}, {}};
  append_points(routes.sites(), code);
  for (const geometry::Zone& zone : routes.zones()) {
    code.whole.insert(code.whole.end(), {zone.border ? 1 : 0, std::ssize(zone.corners)});
    append_points(zone.corners, code);
  }
  return code;
}

std::shared_ptr<const geometry::Routes> routes_of(const RuleCode& code) {
  auto next = code.real.begin();
  std::vector<Point> sites = take_points(next, code.whole.at(1));
  std::vector<geometry::Zone> zones;
  for (std::size_t i = 2; i < code.whole.size(); i += 2)
    zones.push_back({code.whole[i] == 1, take_points(next, code.whole.at(i + 1))});
  return std::make_shared<geometry::Routes>(std::move(sites), static_cast<int>(code.whole[0]),
                                            std::move(zones));
}

Survey::Survey(Terms terms) : terms_(std::move(terms)) {
  const Problem& direct = *terms_.direct;
  if (is_on_globe(direct) && terms_.routes) chart_.emplace(direct.sites()->coordinates());
  // The routes have a memo of their own, and a second one that cannot hold all pairs only misses.
  const bool holds_all = std::size_t{1} * size() * size() / 2 <= kLeastKnownLengths;
  if ((has_zones() && holds_all) || terms_.clearance > 0 || is_on_globe(direct))
    lengths_.emplace(size(), std::max(kLeastKnownLengths, kKnownLengthsPerSite * size()));
  if (has_zones()) {
    measure_reach();
    overestimate_ = 2 * std::ranges::max(reach_);
  } else if (const std::optional<Metric> metric = unrounded_metric(direct)) {
    // The margin is for the globe, where the longest chord may not quite have the longest arc.
    overestimate_ = metric->longest() * (is_on_globe(direct) ? 1.01 : 1 + 1e-12);
  } else {
    overestimate_ = static_cast<double>(direct.dearest_edge()) / terms_.unit;
  }
}

// A route is the shortest way, so it is no longer than the way through a hub: any terminal that its
// ends can reach. Each part of the ground gets a hub, and a central one keeps the sums small.
void Survey::measure_reach() {
  // Routes are the shortest on the chart, which is off by 5% at most; and sums are rounded.
  const double margin = chart_ ? 1.12 : 1 + 1e-9;
  const geometry::Routes& routes = *terms_.routes;
  geometry::Position low{HUGE_VAL, HUGE_VAL, 0};
  geometry::Position high{-HUGE_VAL, -HUGE_VAL, 0};
  std::vector<Vertex> left;
  for (Vertex v = routes.roots(); v < size(); ++v) {
    geometry::enclose({routes.sites()[v].x, routes.sites()[v].y, 0}, low, high);
    if (routes.placement(v).kind == geometry::Placement::Kind::kInside) left.push_back(v);
  }
  const Point middle{std::midpoint(low[0], high[0]), std::midpoint(low[1], high[1])};
  reach_.assign(size(), 0);
  while (!left.empty()) {
    const Vertex hub = std::ranges::min(
        left, {}, [&](Vertex v) { return length_in_plane(routes.sites()[v], middle); });
    const auto reaches = [&](Vertex v) {
      if (v == hub) return true;
      if (!routes.exists(hub, v)) return false;
      reach_[v] = std::max(reach_[v], margin * route_length(hub, v));
      return true;
    };
    for (Vertex root = 0; root < routes.roots(); ++root) reaches(root);
    std::erase_if(left, reaches);
  }
  // Edges between roots count as straight, wherever the roots lie.
  for (Vertex root = 0; root < routes.roots(); ++root)
    reach_[root] = std::max(reach_[root], margin * route_length(kRoot, root));
}

std::vector<RuleCode> Survey::code() const {
  const Problem& direct = *terms_.direct;
  std::vector<RuleCode> code{
      {"survey",
       {static_cast<int>(direct.sites()->kind()), size(), direct.roots(), terms_.price ? 1 : 0},
       {direct.scale(), terms_.unit, terms_.clearance, terms_.price.value_or(0)}}};
  append_points(direct.sites()->coordinates(), code.front());
  if (terms_.routes) code.push_back(code_of(*terms_.routes));
  if (terms_.edges.code() != EdgeTerms().code()) code.push_back(terms_.edges.code());
  return code;
}

std::shared_ptr<const Survey> Survey::from_code(std::span<const RuleCode> code) {
  const auto& [name, whole, real] = code.front();
  auto next = real.begin() + 4;
  Metric sites(static_cast<Metric::Kind>(whole.at(0)), take_points(next, whole.at(1)));
  Problem direct(std::vector<Load>(whole[1], 0), 0, std::move(sites), real[0]);
  direct.set_roots(static_cast<int>(whole.at(2)));
  return std::make_shared<const Survey>(
      Terms{.direct = std::make_shared<const Problem>(std::move(direct)),
            .unit = real[1],
            .routes = code.size() > 1 && code[1].name == "routes" ? routes_of(code[1]) : nullptr,
            .clearance = real[2],
            .price = whole.at(3) == 1 ? std::optional(real[3]) : std::nullopt,
            .edges = code.back().name == EdgeTerms().code().name ? EdgeTerms::from_code(code.back())
                                                                 : EdgeTerms()});
}

double Survey::length(Vertex u, Vertex v) const {
  const auto usual = [&] { return permitted_length(u, v, terms_.clearance); };
  const EdgeTerms::Named* const named = terms_.edges.find(u, v);
  if (named != nullptr && !named->kept) return kBarred;
  const double own = named != nullptr && terms_.clearance > 0 ? permitted_length(u, v, 0)
                     : lengths_                               ? lengths_->get(u, v, usual)
                                                              : usual();
  return permits(u, v, own) ? own : kBarred;
}

double Survey::priced_length(Vertex u, Vertex v) const {
  const double own = length(u, v);
  return own == kBarred || terms_.edges.own_cost(u, v) ? 0 : own + terms_.edges.extra_length;
}

double Survey::permitted_length(Vertex u, Vertex v, double clearance) const {
  const Problem& direct = *terms_.direct;
  const geometry::Routes* const routes = terms_.routes.get();
  const bool barred =
      u == v || (direct.sites() == nullptr && !direct.has_edge(u, v)) ||
      (routes != nullptr && (!routes->exists(u, v) || routes->site_within(u, v, clearance)));
  return barred ? kBarred : route_length(u, v);
}

double Survey::route_length(Vertex u, Vertex v) const {
  if (u > v) std::swap(u, v);
  if (!terms_.routes || !terms_.routes->bends(u, v))
    return direct_length(*terms_.direct, terms_.unit, u, v);
  return length_through(u, terms_.routes->bend_points(u, v), v);
}

double Survey::length_through(Vertex u, std::span<const Point> bends, Vertex v) const {
  const std::vector<Point>& sites = terms_.direct->sites()->coordinates();
  double sum = 0;
  Point from = sites[u];
  const auto go = [&](Point to) {
    sum += chart_ ? length_on_globe(from, to) : length_in_plane(from, to);
    from = to;
  };
  for (const Point& bend : bends) go(chart_ ? chart_->place(bend) : bend);
  go(sites[v]);
  return sum;
}

Cost Survey::cost(Vertex u, Vertex v) const {
  const EdgeTerms& edges = terms_.edges;
  const double own = length(u, v);
  if (own == kBarred) return kNoEdge;
  if (const std::optional<Cost> flat = edges.own_cost(u, v)) return *flat;
  if (terms_.price || (has_zones() && terms_.routes->bends(u, v)))
    return static_cast<Cost>(cost_of_length(own, terms_.price)) + feeder_cost(u, v);
  return terms_.direct->cost(u, v) * edges.magnification + edges.extra_length_cost +
         feeder_cost(u, v);
}

double Survey::cost_at(Vertex u, Vertex v, double length, std::optional<double> price) const {
  if (const std::optional<Cost> flat = terms_.edges.own_cost(u, v))
    return static_cast<double>(*flat);
  return cost_of_length(length, price) + static_cast<double>(feeder_cost(u, v));
}

double Survey::cost_of(double length) const {
  return cost_of_length(length, terms_.price) + static_cast<double>(terms_.edges.feeder_cost);
}

// Without a price, as the instance rounds a straight edge of this length.
double Survey::cost_of_length(double length, std::optional<double> price) const {
  const EdgeTerms& edges = terms_.edges;
  if (price) return std::round((length + edges.extra_length) * *price);
  const Problem& direct = *terms_.direct;
  const double rounded =
      direct.sites() == nullptr || !is_straight(direct.sites()->kind())
          ? geometry::round_length(length * (direct.sites() ? direct.scale() : terms_.unit))
          : geometry::planar_distance(direct.sites()->kind(), length, 0, direct.scale());
  return rounded * static_cast<double>(edges.magnification) +
         static_cast<double>(edges.extra_length_cost);
}

double Survey::longest() const {
  const std::optional<Metric> metric = unrounded_metric(*terms_.direct);
  if (metric && !has_zones() && terms_.clearance == 0) return metric->longest();
  std::vector<Vertex> order(size());
  std::iota(order.begin(), order.end(), 0);
  if (has_zones()) sort_falling(order, [&](Vertex v) { return reach_[v]; });
  double longest = 0;
  for (auto u = order.begin(); u != order.end(); ++u) {
    for (auto v = order.begin(); v != u; ++v) {
      if (has_zones() && reach_[*u] + reach_[*v] <= longest) break;
      if (!metric || route_length(*u, *v) > longest) longest = std::max(longest, length(*u, *v));
    }
  }
  return longest;
}

Problem surveyed_problem(const std::shared_ptr<const Survey>& survey) {
  const Problem& direct = *survey->terms().direct;
  const std::optional<double> price = survey->terms().price;
  // A route is no shorter than the straight line, and rounding keeps that order.
  std::optional<Metric> bound = unrounded_metric(direct);
  if (!price && direct.sites() != nullptr) bound = *direct.sites();
  if (survey->terms().edges.has_own_costs()) bound.reset();

  Problem problem;
  if (bound) {
    problem = {direct.demands(), direct.capacity(), std::move(*bound),
               price.value_or(direct.scale()), survey};
  } else if (direct.form() == Problem::Form::kEdges) {
    std::vector<Problem::Edge> edges;
    for (Vertex v = 1; v < direct.size(); ++v) {
      direct.for_each_edge(v, [&](Vertex u, Cost) {
        if (u < v) edges.push_back({u, v, survey->cost(u, v)});
      });
    }
    problem = {direct.demands(), direct.capacity(), edges};
  } else {
    problem = {direct.demands(), direct.capacity()};
    for (Vertex v = 1; v < direct.size(); ++v) {
      for (Vertex u = 0; u < v; ++u) problem.set_cost(u, v, survey->cost(u, v));
    }
  }
  problem.set_roots(direct.roots());
  return problem;
}

}  // namespace cmst
