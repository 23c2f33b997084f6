#include "support/shapes.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "model/random.hpp"

namespace cmst::test {
namespace {

enum class Geometry {
  kCentre,
  kCorner,
  kFar,
  kVillages,
  kGrid,
  kLine,
  kRoads,
  kDuplicates,
  kStreets,
  kRandom
};
constexpr int kGeometries = 10;
constexpr int kDemandKinds = 6;
constexpr double kSide = 10'000;

Load shaped_demand(int kind, Random& random) {
  if (kind == 0) return 1;
  if (kind == 1) return random.between(1, 5);
  if (kind == 2) return random.between(2'000, 18'000);
  if (kind == 3)
    return static_cast<Load>(std::min(200.0, 3 * std::pow(1 - random.unit(), -1 / 1.2) - 2));
  if (kind == 4) return random.chance(1.0 / 3) ? 0 : random.between(1, 5);
  return random.between(300, 366);
}

std::vector<geometry::Point> shaped_points(Geometry shape, int terminals, Random& random) {
  const auto anywhere = [&] {
    return geometry::Point{kSide * random.unit(), kSide * random.unit()};
  };
  const auto near = [&](geometry::Point p, double spread) {
    return geometry::Point{p.x + spread * random.unit(), p.y + spread * random.unit()};
  };
  std::vector<geometry::Point> hubs(3);
  std::ranges::generate(hubs, anywhere);
  geometry::Point root{kSide / 2, kSide / 2};
  if (shape == Geometry::kCorner || shape == Geometry::kLine) root = {0, 0};
  if (shape == Geometry::kFar) root.x = -5 * kSide;
  if (shape == Geometry::kGrid) root = {400, -400};
  std::vector<geometry::Point> points{root};
  for (int i = 0; i < terminals; ++i) {
    const geometry::Point hub = hubs[random.below(3)];
    const double along = random.unit();
    const int row = i / 4;
    geometry::Point p = anywhere();
    if (shape == Geometry::kVillages) p = near(hub, 400);
    if (shape == Geometry::kGrid) p = {800.0 * (i % 4), 800.0 * row};
    if (shape == Geometry::kLine) p = {std::round(p.x), 0};
    if (shape == Geometry::kRoads)
      p = near({std::lerp(root.x, hub.x, along), std::lerp(root.y, hub.y, along)}, 50);
    if (shape == Geometry::kDuplicates && i > 0 && random.chance(0.6))
      p = points[1 + random.below(i)];
    points.push_back(p);
  }
  return points;
}

}  // namespace

Problem shaped_problem(std::uint64_t seed, int terminals) {
  Random random(seed);
  const std::uint64_t shape_number = seed * 7;  // So that few seeds differ in all three.
  const auto shape = static_cast<Geometry>(shape_number % kGeometries);
  const auto kind = static_cast<int>(shape_number / kGeometries % kDemandKinds);
  const double sizes[] = {3, 3.3, 5.3, 10.3, std::ceil(terminals / 2.0)};
  const double size = sizes[shape_number / kGeometries / kDemandKinds % std::size(sizes)];
  std::vector<Load> demands(terminals + 1, 0);
  for (Vertex v = 1; v <= terminals; ++v) demands[v] = shaped_demand(kind, random);
  const auto total = static_cast<double>(std::reduce(demands.begin(), demands.end()));
  const Load capacity = std::max(
      {Load{1}, std::ranges::max(demands), static_cast<Load>(std::ceil(size * total / terminals))});

  const geometry::Metric sites(geometry::Metric::Kind::kEuclidean,
                               shaped_points(shape, terminals, random));
  Problem complete(demands, capacity, sites, 1);
  if (shape != Geometry::kStreets && shape != Geometry::kRandom) return complete;
  std::vector<Problem::Edge> edges;
  for (Vertex v = 1; v <= terminals; ++v) {
    for (Vertex u = 0; u < v; ++u) {
      const Cost cost = shape == Geometry::kRandom ? random.between(1, 1000) : complete.cost(u, v);
      if (u == kRoot ? shape == Geometry::kRandom || random.chance(0.5) : cost < kSide / 2)
        edges.push_back({u, v, cost});
    }
  }
  return {demands, capacity, edges};
}

}  // namespace cmst::test
