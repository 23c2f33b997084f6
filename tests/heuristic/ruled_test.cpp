#include <gtest/gtest.h>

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

TEST(FirstTree, ObeysRulesThatLeaveNoSlack) {
  for (int seed = 0; seed < test::seeds(12); ++seed) {
    const Problem problem = tight_farm(seed, 1 + seed % 3, 4 + seed, 8, seed % 2 == 0);
    EXPECT_TRUE(check_tree(problem, first_tree(Landscape(problem)).parent).valid()) << seed;
  }
}

}  // namespace
}  // namespace cmst::heuristic
