#include <gtest/gtest.h>

#include <cmath>
#include <numeric>

#include "heuristic/ruled_annealer.hpp"
#include "heuristic/starting_tree.hpp"
#include "heuristic/sweep.hpp"
#include "rules/rules.hpp"
#include "support/oracle.hpp"
#include "support/ruled_problems.hpp"
#include "support/seeds.hpp"

namespace cmst::heuristic {
namespace {

// Scattered turbines that fill the fewest feeders, in equal parts on the roots, without crossings.
Problem tight_farm(int seed, int roots, int feeders_per_root, Load capacity, bool strings) {
  Random random(seed);
  std::vector<geometry::Point> points(roots * (1 + feeders_per_root * capacity));
  for (auto& point : points) point = {1.0 * random.below(100'000), 1.0 * random.below(100'000)};
  Problem problem(std::vector<Load>(points.size(), 1), capacity,
                  {geometry::Metric::Kind::kEuclidean, points}, 1);
  problem.set_roots(roots);
  problem.add_rule(
      rules::max_feeders(std::vector(roots, rules::kUnlimited), roots * feeders_per_root));
  problem.add_rule(rules::max_load(std::vector(roots, feeders_per_root * capacity)));
  if (strings) problem.add_rule(rules::max_degree(2));
  problem.add_rule(rules::no_crossings(
      std::make_shared<geometry::Routes>(points, roots, std::vector<geometry::Zone>())));
  return problem;
}

TEST(Wiring, KeepsTheAccountsThroughEveryKindOfTrial) {
  int valid = 0;
  for (int seed = 0; seed < test::seeds(200); ++seed) {
    const Problem problem = seed % 4 == 0   ? test::widely_ruled_problem(seed, 14)
                            : seed % 4 == 1 ? test::crowded_layout(seed, 9)
                                            : test::ruled_problem(seed, 14);
    const Landscape landscape(problem);
    Random random(seed);
    Wiring wiring(problem);
    const Parents start = rough_tree(landscape, random);
    wiring.assign(start);
    wiring.keep();
    for (auto& constraint : wiring.constraints()) constraint.penalty = 5 * landscape.grain();
    Rewirer rewirer(landscape, wiring, random);
    std::vector<Vertex> all(problem.terminals());
    std::iota(all.begin(), all.end(), problem.roots());
    rewirer.focus_on(all);
    for (int trial = 0; trial < 500; ++trial) {
      const Parents before = wiring.parents();
      if (!rewirer.propose() || !wiring.settle(3 * landscape.grain(), 0)) {
        ASSERT_EQ(wiring.parents(), before) << seed;
      }
      const Verdict verdict = check_tree(problem, wiring.parents());
      ASSERT_NE(verdict.fault, Verdict::Fault::kCycle) << seed;
      ASSERT_EQ(verdict.valid(), wiring.excess() == 0) << seed;
      ASSERT_TRUE(verdict.load.empty() || verdict.cost == wiring.cost()) << seed;
      valid += verdict.valid() ? 1 : 0;
    }
    wiring.restore();
    ASSERT_EQ(wiring.parents(), start);
  }
  EXPECT_GT(valid, 1000);
}

TEST(RuledAnnealer, NearlyAlwaysFindsTheOptimumOfASmallProblem) {
  constexpr int kSeeds = test::seeds(200);
  int missed = 0;
  for (int seed = 0; seed < kSeeds; ++seed) {
    const Problem problem = test::ruled_problem(seed, 6);
    const Landscape landscape(problem);
    Random random(seed);
    RuledAnnealer annealer(landscape, seed);
    annealer.hold(rough_tree(landscape, random));
    for (int run = 0; run < 20; ++run) {
      for (annealer.start_part(1); annealer.running();) annealer.advance(1e5);
    }
    const Cost optimum = test::ruled_optimum(problem).cost;
    ASSERT_GE(annealer.cost(), optimum) << seed;
    missed += annealer.cost() > optimum ? 1 : 0;
  }
  EXPECT_LE(missed, kSeeds / 20);
}

TEST(Sweep, IsValidAroundOneRootWithoutSlack) {
  for (int seed = 0; seed < 20; ++seed) {
    const Problem problem = tight_farm(seed, 1, 20, 3 + seed, seed % 2 == 0);
    Random random(seed);
    EXPECT_TRUE(check_tree(problem, sweep(Landscape(problem), random)).valid()) << seed;
  }
}

// The demands are drawn feeder by feeder, so they fill the fewest exactly, and are then shuffled.
TEST(FirstTree, PacksMixedDemandsThatLeaveNoRoom) {
  constexpr Load kFillings[][5] = {
      {95, 95, 50, 50, 40}, {82, 82, 82, 48, 36}, {95, 82, 81, 36, 36}};
  for (int seed = 0; seed < test::seeds(20); ++seed) {
    Random random(seed);
    const int roots = 1 + seed % 2;
    const int feeders = roots * (2 + seed % 5);
    std::vector<Load> demands;
    for (int i = 0; i < feeders; ++i) {
      for (const Load demand : kFillings[random.below(3)]) demands.push_back(demand);
    }
    random.shuffle(demands);
    demands.insert(demands.begin(), roots, 0);
    std::vector<geometry::Point> points(demands.size());
    for (auto& point : points) point = {1.0 * random.below(1000), 1.0 * random.below(1000)};
    Problem problem(demands, 330, {geometry::Metric::Kind::kEuclidean, points}, 1);
    problem.set_roots(roots);
    problem.add_rule(rules::max_feeders(std::vector<Load>(roots, feeders / roots)));
    EXPECT_TRUE(check_tree(problem, first_tree(Landscape(problem)).parent).valid()) << seed;
  }
}

TEST(Sweep, KeepsTheLimitsOfManyRootsWithoutSlack) {
  for (int seed = 0; seed < test::seeds(5); ++seed) {
    const Problem problem = tight_farm(seed, 12, 3, 5, false);
    Random random(seed);
    const Parents parent = sweep(Landscape(problem), random);
    const Verdict verdict = check_tree(problem, parent);
    for (Vertex root = 0; root < problem.roots(); ++root) {
      EXPECT_EQ(std::ranges::count(parent, root), 3) << seed;
      EXPECT_EQ(verdict.load[root], 15) << seed;
    }
  }
}

// Behind the wall, the order of the straight lines is not that of the routes.
TEST(Sweep, FollowsTheRoutesAroundAWall) {
  const std::vector<geometry::Point> points{{0, 0},   {30, 18}, {40, 17}, {21, 9},
                                            {41, -3}, {14, 5},  {22, -20}};
  const auto routes = std::make_shared<geometry::Routes>(
      points, 1, std::vector<geometry::Zone>{{false, {{9, -999}, {10, -999}, {10, 20}, {9, 19}}}});
  Problem problem(std::vector<Load>(points.size(), 1), 2);
  for (Vertex v = 1; v < problem.size(); ++v) {
    for (Vertex u = 0; u < v; ++u) problem.set_cost(u, v, std::llround(routes->length(u, v)));
  }
  problem.add_rule(rules::no_crossings(routes));
  for (int seed = 0; seed < 4; ++seed) {
    Random random(seed);
    EXPECT_TRUE(check_tree(problem, sweep(Landscape(problem), random)).valid()) << seed;
  }
}

TEST(FirstTree, ObeysRulesThatLeaveNoSlack) {
  for (int seed = 0; seed < test::seeds(12); ++seed) {
    const Problem problem = tight_farm(seed, 1 + seed % 3, 4 + seed, 8, seed % 2 == 0);
    EXPECT_TRUE(check_tree(problem, first_tree(Landscape(problem)).parent).valid()) << seed;
  }
}

}  // namespace
}  // namespace cmst::heuristic
