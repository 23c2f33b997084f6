#include "lp/primal/ascent_dive.hpp"

#include <gtest/gtest.h>

#include "lp/ascent/ascent.hpp"
#include "lp/fixtures.hpp"
#include "support/oracle.hpp"
#include "support/seeds.hpp"
#include "support/shapes.hpp"
#include "support/small_problems.hpp"

namespace cmst::lp {
namespace {

// The ascent's bound, and the cost of the dive's tree.
std::pair<Cost, Cost> climb_and_dive(const Problem& problem, int rounds) {
  const Network network(problem, 12);
  LooseEffort effort(problem);
  Random random(1);
  Ascent ascent(network, effort, random, first_multipliers(network, {}), Tables::kLocallyCanonical);
  for (int round = 0; round < rounds; ++round) ascent.round();
  dive_from_ascent(network, heuristic::Landscape(problem), effort, random, ascent.multipliers());
  return {ascent.bound(), effort.plain.best.cost};
}

TEST(AscentDive, EndsOnAnyShapeAndMostlyAtTheOptimum) {
  int optimal = 0;
  for (int seed = 0; seed < test::seeds(60); ++seed) {
    const Problem problem =
        seed % 2 == 0 ? test::small_problem(seed, 8) : test::shaped_problem(seed, 8);
    if (find_infeasibility(problem)) continue;
    optimal += climb_and_dive(problem, 3).second == test::subset_optimum(problem).cost ? 1 : 0;
  }
  EXPECT_GT(optimal, test::seeds(30));
}

TEST(AscentDive, ComesCloseToTheBound) {
  const auto [bound, cost] = climb_and_dive(test::corner_problem(1, 120, 6), 7);
  EXPECT_LT(cost, bound + bound / 40);
}

}  // namespace
}  // namespace cmst::lp
