#include "lp/ascent/contours.hpp"

#include <gtest/gtest.h>

#include "lp/ascent/ascent.hpp"
#include "lp/bound/quick_bound.hpp"
#include "lp/fixtures.hpp"
#include "model/spanning_tree.hpp"
#include "support/oracle.hpp"
#include "support/seeds.hpp"
#include "support/shapes.hpp"
#include "support/small_problems.hpp"

namespace cmst::lp {
namespace {

using ArcPairs = std::vector<std::pair<Vertex, Vertex>>;

// An arborescence whose cost meets feasible duals is the cheapest.
TEST(Arborescence, ReachesAllVerticesAndMeetsItsDuals) {
  for (int seed = 0; seed < test::seeds(300); ++seed) {
    Random random(seed);
    const int n = 2 + random.below(25);
    ArcPairs arcs;
    std::vector<Cost> costs;
    for (Vertex v = 1; v < n; ++v) {
      const Vertex sure = random.below(v);
      for (Vertex u = 0; u < n; ++u) {
        if (u == v || (u != sure && random.chance(0.7))) continue;
        arcs.emplace_back(u, v);
        costs.push_back(random.between(-3, seed % 2 == 0 ? 3 : 100) + (u == kRoot ? 50 : 0));
      }
    }
    Arborescence arborescence;
    arborescence.solve(n, arcs, costs);

    Cost excess = 0;
    for (Vertex v = 1; v < n; ++v) {
      ASSERT_EQ(arcs[arborescence.entering(v)].second, v) << seed;
      excess += costs[arborescence.entering(v)];
      Vertex u = v;
      for (int i = 0; i < n && u != kRoot; ++i) u = arcs[arborescence.entering(u)].first;
      ASSERT_EQ(u, kRoot) << seed;
    }
    for (int set = 1; set < arborescence.sets(); ++set) {
      ASSERT_TRUE(set < n || arborescence.dual(set) >= 0) << seed;
      excess -= arborescence.dual(set);
    }
    ASSERT_EQ(excess, 0) << seed;
    for (std::size_t a = 0; a < arcs.size(); ++a) {
      std::vector<char> holds_tail(arborescence.sets(), 0);
      for (int s = arcs[a].first; s != Arborescence::kNone; s = arborescence.outer(s))
        holds_tail[s] = 1;
      Cost reduced = costs[a];
      for (int s = arcs[a].second; s != Arborescence::kNone; s = arborescence.outer(s))
        reduced -= holds_tail[s] != 0 ? 0 : arborescence.dual(s);
      ASSERT_GE(reduced, 0) << seed;
    }
  }
}

TEST(Contours, NeverPassTheOptimumAndOftenPassTheQuickBound) {
  int better = 0;
  for (int seed = 0; seed < test::seeds(200); ++seed) {
    const Problem problem =
        seed % 3 == 0 ? test::small_problem(seed, 9) : test::shaped_problem(seed, 9);
    if (find_infeasibility(problem)) continue;
    LooseEffort effort(problem);
    Contours contours(problem, minimum_spanning_tree(problem), effort);
    for (int round = 0; round < 5; ++round) contours.round();
    ASSERT_LE(contours.bound(), test::subset_optimum(problem).cost) << seed;
    better += contours.bound() > quick_bound(problem) ? 1 : 0;
  }
  EXPECT_GT(better, test::seeds(50));
}

// Among sites an index finds the arcs that are not listed, and in a matrix a scan does.
TEST(Contours, ProveTheSameAmongSitesAsInTheirMatrix) {
  for (int seed = 0; seed < test::seeds(12); ++seed) {
    Random random(seed);
    std::vector<geometry::Point> points(1);
    while (points.size() < 80) points.push_back({1e6 * random.unit(), 1e6 * random.unit()});
    const Problem sites(std::vector<Load>(points.size(), 1), 10 + seed,
                        geometry::Metric(geometry::Metric::Kind::kEuclidean, points), 1);
    const Parents spanning = minimum_spanning_tree(sites);
    const auto bound_of = [&](const Problem& problem) {
      LooseEffort effort(problem);
      Contours contours(problem, spanning, effort);
      contours.round();
      return contours.bound();
    };
    ASSERT_EQ(bound_of(sites), bound_of(test::as_matrix(sites))) << seed;
  }
}

TEST(Contours, StartAnAscentNearTheirBound) {
  const Problem problem = test::corner_problem(1, 120, 30);
  const Network network(problem);
  LooseEffort effort(problem);
  Contours contours(problem, minimum_spanning_tree(problem), effort);
  for (int round = 0; round < 6; ++round) contours.round();
  Multipliers start = first_multipliers(network, {});
  contours.hand_over(network, start);
  Random random(1);
  Ascent ascent(network, effort, random, start, Tables::kQArbs);
  ascent.round();
  EXPECT_GT(ascent.bound(), contours.bound() - contours.bound() / 10);
}

}  // namespace
}  // namespace cmst::lp
