// The search over sets, with no help from any LP or heuristic, against the oracles.

#include "lp/subsets/subset_search.hpp"

#include <gtest/gtest.h>

#include "lp/engine.hpp"
#include "lp/fixtures.hpp"
#include "model/root_choice.hpp"
#include "support/oracle.hpp"
#include "support/ruled_problems.hpp"
#include "support/seeds.hpp"
#include "support/small_problems.hpp"

namespace cmst::lp {
namespace {

// For every other seed the search is stopped again and again, and its bound must hold each time.
void expect_optimum_by_subsets(const Problem& problem, Cost optimum, int seed) {
  LooseEffort effort(problem);
  SubsetSearch search(problem, effort, true, 1 << 30);
  for (double turn = seed % 2 == 0 ? 1e3 : 1e10; turn < 2e10 && !search.finished(); turn *= 2) {
    const WorkLimit limit(effort, turn);
    search.run();
    ASSERT_LE(search.bound(), optimum) << seed;
  }
  ASSERT_TRUE(search.finished()) << seed;
  ASSERT_EQ(effort.plain.best.cost, optimum) << seed;
}

TEST(SubsetSearch, FindsTheOptimumWithoutRules) {
  for (int seed = 0; seed < test::seeds(250); ++seed) {
    const Problem problem = test::small_problem(seed, 10);
    expect_optimum_by_subsets(problem, test::subset_optimum(problem).cost, seed);
  }
}

TEST(SubsetSearch, FindsTheOptimumUnderAnyMixOfRules) {
  int feasible = 0;
  for (int seed = 0; seed < test::seeds(450); ++seed) {
    const Problem problem =
        seed % 3 == 0 ? test::widely_ruled_problem(seed, 5) : test::ruled_problem(seed, 6);
    // The search takes opening costs that are all 0 for extra costs of an unknown kind.
    if (std::ranges::any_of(problem.rules(), &Rule::has_extra_cost) &&
        std::ranges::max(RootChoice(problem).opening_cost) == 0)
      continue;
    const Tree optimum = test::ruled_optimum(problem);
    feasible += optimum.exists() ? 1 : 0;
    expect_optimum_by_subsets(problem, optimum.cost, seed);
  }
  EXPECT_GT(feasible, test::seeds(150));
}

TEST(SubsetSearch, FindsTheOptimumWhereCablesTouch) {
  for (int seed = 0; seed < test::seeds(250); ++seed) {
    const Problem problem = test::crowded_layout(seed, seed % 7 == 0 ? 6 : 5);
    expect_optimum_by_subsets(problem, test::ruled_optimum(problem).cost, seed);
  }
}

// Trying every tree is too slow at this size, where the prizes and the memory begin to matter.
TEST(SubsetSearch, AgreesWithTheLps) {
  int compared = 0;
  for (int seed = 0; seed < test::seeds(60); ++seed) {
    const Problem problem = test::ruled_problem(seed, 11, 8);
    if (find_infeasibility(problem)) continue;
    Settings settings;
    settings.parameters.subsets = false;
    test::PlainHost host(problem);
    const auto engine = make_engine(problem, settings);
    for (engine->add({}); engine->busy() && engine->nodes() < 10;) engine->step(host, 1);
    if (engine->busy()) continue;
    ++compared;
    expect_optimum_by_subsets(problem, host.best.cost, seed);
  }
  EXPECT_GT(compared, test::seeds(20));
}

}  // namespace
}  // namespace cmst::lp
