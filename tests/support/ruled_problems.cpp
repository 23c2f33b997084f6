#include "support/ruled_problems.hpp"

#include <algorithm>
#include <cmath>
#include <memory>
#include <numeric>
#include <utility>
#include <vector>

#include "model/random.hpp"
#include "rules/rules.hpp"

namespace cmst::test {
namespace {

using geometry::Point;

std::vector<Point> grid_points(Random& random, int count) {
  constexpr int kSides[] = {2, 3, 4, 5, 8, 30};
  const int side = kSides[random.below(6)] + count / 8;
  std::vector<Point> points(count);
  for (Point& point : points) point = {1.0 * random.below(side), 1.0 * random.below(side)};
  if (random.chance(0.4)) points[kRoot] = {-1.0 * random.below(side), 0};
  return points;
}

Problem without_edges(Random& random, int roots, int terminals) {
  constexpr Load kRanges[][2] = {{1, 1}, {1, 1}, {1, 1}, {0, 2}, {1, 9}, {2, 2}, {0, 100'000}};
  const auto [low, high] = kRanges[random.below(7)];
  std::vector<Load> demands(roots, 0);
  for (int i = 0; i < terminals; ++i) demands.push_back(random.between(low, high));
  const Load largest = std::max<Load>(1, std::ranges::max(demands));
  const Load total = std::accumulate(demands.begin(), demands.end(), Load{0});
  Problem problem(demands,
                  random.chance(0.05) ? total + 1 : random.between(largest, largest + total / 2));
  problem.set_roots(roots);
  return problem;
}

// Mostly a larger cable is dearer. The largest holds the capacity.
std::vector<rules::Cable> cable_types(Random& random, Load capacity) {
  std::vector<rules::Cable> types{{capacity + random.below(2), 20 + 10 * random.unit()}};
  for (int more = random.below(4); more > 0; --more) {
    const Load holds = random.between(0, capacity);
    const double share = static_cast<double>(holds) / static_cast<double>(capacity);
    types.push_back({holds, 5 + 15 * share + 8 * random.unit()});
  }
  return types;
}

void set_costs(Problem& problem, Random& random, const std::vector<Point>& points) {
  std::vector<double> lengths;
  for (Vertex v = 1; v < problem.size(); ++v) {
    for (Vertex u = 0; u < v; ++u) {
      lengths.push_back(std::hypot(points[u].x - points[v].x, points[u].y - points[v].y));
    }
  }
  const auto types =
      random.chance(0.35) ? cable_types(random, problem.capacity()) : std::vector<rules::Cable>();
  // Costs that are no distances make trees that want to cross.
  const int style = random.below(6);
  const double absent = random.chance(0.3) ? 0.5 * random.unit() : 0.0;
  auto length = lengths.begin();
  for (Vertex v = 1; v < problem.size(); ++v) {
    for (Vertex u = 0; u < v; ++u, ++length) {
      Cost cost = std::llround(*length * (style == 0 ? 1 : 100));
      if (style == 1) cost = random.between(0, 30) + (problem.is_root(u) ? 20 : 0);
      if (style == 2) cost = 1'000'000'000'000 + random.between(0, 9);
      if (!types.empty())
        cost = std::llround(*length * std::ranges::min(types, {}, &rules::Cable::price).price);
      problem.set_cost(u, v, random.chance(absent) ? kNoEdge : cost);
    }
  }
  if (!types.empty()) problem.add_rule(rules::cables(types, lengths));
}

// Shares a total out among the roots, of which one may have no limit.
std::vector<Load> shares(Random& random, int roots, Load total) {
  std::vector<Load> at_root(roots);
  for (int root = 0; root < roots; ++root) {
    total -= at_root[root] = root + 1 < roots ? random.between(0, total) : total;
  }
  if (roots > 1 && random.chance(0.3)) at_root[random.below(roots)] = rules::kUnlimited;
  random.shuffle(at_root);
  return at_root;
}

void add_limits(Problem& problem, Random& random) {
  constexpr Load kSlack[] = {-1, 0, 0, 0, 0, 0, 0, 1, 1, 2};
  if (random.chance(0.45)) {
    const Load feeders = problem.subtrees_for(problem.total_demand()) + kSlack[random.below(10)];
    const std::vector<Load> any(problem.roots(), rules::kUnlimited);
    problem.add_rule(random.chance(0.5)
                         ? rules::max_feeders(shares(random, problem.roots(), feeders))
                         : rules::max_feeders(any, feeders));
  }
  if (random.chance(problem.roots() > 1 ? 0.4 : 0.03)) {
    const Load slack = kSlack[random.below(10)] * (1 + problem.total_demand() / 8);
    problem.add_rule(rules::max_load(
        shares(random, problem.roots(), std::max<Load>(0, problem.total_demand() + slack))));
  }
  constexpr int kDegrees[] = {1, 2, 2, 2, 2, 2, 2, 3, 3, 4};
  if (random.chance(0.4)) problem.add_rule(rules::max_degree(kDegrees[random.below(10)]));
}

// Walls across a small grid, so that sites lie on their outlines and routes share their corners.
std::vector<geometry::Zone> walls(Random& random, int side) {
  std::vector<geometry::Zone> zones;
  for (int count = random.below(3); count > 0; --count) {
    const double west = 1 + random.below(side - 2);
    const double east = west + 1 + random.below(2);
    const double north = 1 + random.below(side - 2);
    const double south = random.chance(0.6) ? -9 : north - 1 - random.below(2);
    zones.push_back({false, {{west, south}, {east, south}, {east, north}, {west, north}}});
    if (random.chance(0.3)) zones.back().corners.pop_back();
  }
  return zones;
}

// Mostly a few short edges, which many trees have; sometimes any, which few or none have.
std::vector<KeptLink> links_to_keep(const Problem& problem, Random& random) {
  std::vector<KeptLink> links;
  for (int count = 1 + random.below(1 + problem.terminals() / 2); count > 0; --count) {
    const Vertex high = problem.roots() + random.below(problem.terminals());
    const Vertex low = std::min({random.below(high), random.below(high)}, [&](Vertex u, Vertex v) {
      return problem.cost(u, high) < problem.cost(v, high);
    });
    const auto same = [&](const KeptLink& link) { return link.low == low && link.high == high; };
    if (std::ranges::any_of(links, same)) continue;
    const Load least = std::min(problem.demand(high), problem.capacity());
    links.push_back(
        {low, high,
         random.chance(0.4) ? random.between(least, problem.capacity() + 1) : rules::kUnlimited});
  }
  return links;
}

}  // namespace

Problem widely_ruled_problem(std::uint64_t seed, int max_terminals) {
  Problem problem = ruled_problem(seed, max_terminals, 2);
  Random random(seed + 1);
  const auto demands = std::span(problem.demands()).subspan(problem.roots());
  const bool equal = std::ranges::min(demands) == std::ranges::max(demands);
  for (const std::size_t before = problem.rules().size(); problem.rules().size() == before;) {
    if (random.chance(0.4)) problem.add_rule(rules::kept_links(links_to_keep(problem, random)));
    if (random.chance(0.3))
      problem.add_rule(rules::min_feeder_load(random.between(0, 1 + 2 * problem.capacity() / 3)));
    if (equal && random.chance(0.3)) problem.add_rule(rules::balanced(problem));
    if (problem.roots() > 1 && random.chance(0.3))
      problem.add_rule(rules::max_roots(1 + random.below(problem.roots() - 1)));
    if (random.chance(problem.roots() > 1 ? 0.5 : 0.1)) {
      std::vector<Cost> costs(problem.roots());
      const Cost most = std::max<Cost>(2, problem.dearest_edge() >> random.below(6));
      for (Cost& cost : costs) cost = random.chance(0.2) ? 0 : random.between(0, most);
      problem.add_rule(rules::opening_cost(costs));
    }
  }
  return problem;
}

Problem crowded_layout(std::uint64_t seed, int terminals) {
  Random random(seed);
  const int roots = random.chance(0.25) ? 2 : 1;
  const int side = 3 + random.below(4);
  const int rows = random.chance(0.5) ? 3 : side;
  const std::vector<geometry::Zone> zones = walls(random, side);
  std::vector<Point> sites;
  while (std::ssize(sites) < roots + terminals) {
    const Point site{1.0 * random.below(side + 1), random.chance(0.4) ? 1.0 : random.below(rows)};
    const bool inside =
        geometry::Routes({site}, 0, zones).placement(0).kind == geometry::Placement::Kind::kInside;
    if (inside && (std::ranges::count(sites, site) == 0 || random.chance(0.1)))
      sites.push_back(site);
  }
  if (random.chance(0.5)) sites[kRoot] = {-1.0 - random.below(3), 1};
  const auto routes = std::make_shared<geometry::Routes>(sites, roots, zones);

  std::vector<Load> demands(roots, 0);
  demands.resize(sites.size(), 1);
  Problem problem(demands, 2 + random.below(3));
  problem.set_roots(roots);
  // Costs that are no lengths make trees that want to cross.
  const bool by_length = random.chance(0.4);
  for (Vertex v = 1; v < problem.size(); ++v) {
    for (Vertex u = 0; u < v; ++u) {
      const Cost cost =
          by_length ? std::llround(100 * routes->length(u, v)) : random.between(0, 50);
      problem.set_cost(u, v, routes->exists(u, v) ? cost : kNoEdge);
    }
  }
  problem.add_rule(rules::no_crossings(routes));
  return problem;
}

Problem ruled_problem(std::uint64_t seed, int max_terminals, int min_terminals) {
  Random random(seed);
  for (;;) {
    const int terminals = static_cast<int>(std::max(random.between(min_terminals, max_terminals),
                                                    random.between(min_terminals, max_terminals)));
    const int roots = std::max(1, random.below(4));
    Problem problem = without_edges(random, roots, terminals);
    const std::vector<Point> points = grid_points(random, problem.size());
    set_costs(problem, random, points);
    add_limits(problem, random);
    if (random.chance(0.6)) {
      problem.add_rule(rules::no_crossings(
          std::make_shared<geometry::Routes>(points, roots, std::vector<geometry::Zone>())));
    }
    if (!problem.plain()) return problem;
  }
}

}  // namespace cmst::test
