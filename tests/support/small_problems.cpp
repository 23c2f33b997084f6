#include "support/small_problems.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "model/random.hpp"

namespace cmst::test {
namespace {

void set_distances(Problem& problem, Random& random) {
  std::vector<double> x(problem.size(), 0);
  std::vector<double> y(problem.size(), 0);
  for (Vertex v = 1; v < problem.size(); ++v) {
    x[v] = 100 * random.unit();
    y[v] = 100 * random.unit();
    for (Vertex u = 0; u < v; ++u) {
      problem.set_cost(u, v, std::llround(std::hypot(x[u] - x[v], y[u] - y[v])));
    }
  }
}

std::vector<Load> draw_demands(Random& random, int terminals, Load low, Load high) {
  std::vector<Load> demands(terminals + 1, 0);
  for (Vertex v = 1; v <= terminals; ++v) demands[v] = random.between(low, high);
  return demands;
}

}  // namespace

Problem small_problem(std::uint64_t seed, int max_terminals, int min_terminals) {
  Random random(seed);
  const int terminals = static_cast<int>(random.between(min_terminals, max_terminals));
  constexpr Load kDemandRanges[][2] = {{1, 1}, {1, 1}, {0, 3}, {1, 9}, {2, 2}, {1, 40}};
  const auto [low, high] = kDemandRanges[random.below(6)];
  const std::vector<Load> demands = draw_demands(random, terminals, low, high);
  const Load largest = std::max<Load>(1, *std::max_element(demands.begin(), demands.end()));
  const Load total = std::accumulate(demands.begin(), demands.end(), Load{0});
  Load capacity = random.between(largest, largest + total / 2);
  if (random.chance(0.05)) capacity = largest;
  if (random.chance(0.05)) capacity = total + 1;

  Problem problem(demands, capacity);
  set_distances(problem, random);
  const int style = random.below(6);
  const double absent = random.chance(0.3) ? 0.6 * random.unit() : 0.0;
  for (Vertex v = 1; v <= terminals; ++v) {
    for (Vertex u = 0; u < v; ++u) {
      const Cost far_root = u == kRoot ? 1 : 0;
      Cost cost = problem.cost(u, v);
      if (style == 0) cost = random.between(0, 3) + 2 * far_root;
      if (style == 1) cost = random.between(1, 100);
      if (style == 2) cost = random.between(0, 30) + 25 * far_root;
      if (style == 3) cost = 1'000'000'000'000 + random.between(0, 9) + 8 * far_root;
      if (style == 4) cost = cost / 10 * 100'000'000'000 + random.between(0, 2);
      problem.set_cost(u, v, random.chance(absent) ? kNoEdge : cost);
    }
  }
  return problem;
}

Problem corner_problem(std::uint64_t seed, int terminals, Load capacity, Load max_demand) {
  Random random(seed);
  Problem problem(draw_demands(random, terminals, 1, max_demand), capacity);
  set_distances(problem, random);
  return problem;
}

Problem sites_problem(std::uint64_t seed, int terminals, Load capacity) {
  using geometry::Metric;
  Random random(seed);
  const auto kind = static_cast<Metric::Kind>(seed % (static_cast<int>(Metric::Kind::kGeo) + 1));
  const bool globe = kind == Metric::Kind::kGeodesic || kind == Metric::Kind::kGeo;
  constexpr double kExtents[] = {1e-5, 0.1, 5, 89, 1e4, 1e9};
  const double extent = kExtents[random.below(globe ? 4 : 6)];
  const int style = random.below(5);
  const auto draw = [&] {
    return extent * (style == 0 ? random.below(9) / 4.0 - 1 : 2 * random.unit() - 1);
  };
  std::vector<geometry::Point> points;
  for (Vertex v = 0; v <= terminals; ++v) {
    geometry::Point point{2 * draw(), style == 1 ? 0 : draw()};
    if (style >= 3 && v > 3) {
      const geometry::Point centre = points[random.below(4)];
      const double spread = style == 3 ? 0 : 0.01;
      point = {centre.x + spread * point.x, centre.y + spread * point.y};
    }
    points.push_back(point);
  }
  const Metric metric(kind, points);
  const double scale = std::pow(10.0, random.below(metric.whole() ? 2 : 5));
  return {draw_demands(random, terminals, 1, 3), capacity, metric, scale};
}

Problem as_matrix(const Problem& problem) {
  Problem matrix(problem.demands(), problem.capacity());
  for (Vertex u = 0; u < problem.size(); ++u) {
    problem.for_each_edge(u, [&](Vertex v, Cost cost) { matrix.set_cost(u, v, cost); });
  }
  return matrix;
}

Problem as_edge_list(const Problem& problem) {
  std::vector<Problem::Edge> edges;
  for (Vertex u = 0; u < problem.size(); ++u) {
    problem.for_each_edge(u, [&](Vertex v, Cost cost) { edges.push_back({u, v, cost}); });
  }
  return {problem.demands(), problem.capacity(), edges};
}

}  // namespace cmst::test
