#include "lp/base/weights.hpp"

#include <gtest/gtest.h>

#include "lp/fixtures.hpp"
#include "support/shapes.hpp"

namespace cmst::lp {
namespace {

TEST(Weights, EverySetThatFitsTheCapacityFitsTheLimit) {
  for (int seed = 0; seed < 300; ++seed) {
    const Problem problem = test::shaped_problem(seed, 8);
    // Every third has demands near the largest that are allowed.
    const Load scale =
        seed % 3 == 0 ? kMaxSum / std::max(problem.total_demand(), problem.capacity()) : 1;
    std::vector<Load> demands = problem.demands();
    for (Load& demand : demands) demand *= scale;
    const Load capacity = problem.capacity() * scale;
    for (const Weights& weights :
         {choose_weights(demands, capacity), weights_for_loads(demands, capacity),
          weights_at(demands, capacity, 1 + seed % 40)}) {
      for (unsigned mask = 1; mask < 256; ++mask) {
        Load demand = 0;
        Load weight = 0;
        for (const Vertex v : terminals_in(mask)) {
          demand += demands[v];
          weight += weights.of[v];
        }
        ASSERT_GT(weight, 0);
        ASSERT_TRUE(demand > capacity || weight <= weights.limit) << seed;
      }
    }
  }
}

TEST(Weights, TellTheLoadOfEverySetDespiteTerminalsWithoutDemand) {
  const std::vector<Load> demands{0, 0, 2, 0, 1, 0, 2, 0, 3};
  const Weights weights = weights_for_loads(demands, 6);
  const std::vector<Load> least = least_demands(demands, weights);
  for (unsigned mask = 1; mask < 256; ++mask) {
    Load demand = 0;
    Load weight = 0;
    for (const Vertex v : terminals_in(mask)) {
      demand += demands[v];
      weight += weights.of[v];
    }
    ASSERT_EQ(weight <= weights.limit ? least[weight] : 7, std::min<Load>(demand, 7)) << mask;
  }
}

TEST(Weights, CountTerminalsWhereAnyThreeFitAndNoFour) {
  const std::vector<Load> demands{0, 300, 366, 333, 320, 350, 340, 310};
  const Weights weights = choose_weights(demands, 1099);
  EXPECT_EQ(weights.limit, 3);
  EXPECT_EQ(weights.total, 7);
}

}  // namespace
}  // namespace cmst::lp
