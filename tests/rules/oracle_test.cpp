#include "support/oracle.hpp"

#include <gtest/gtest.h>

#include "support/ruled_problems.hpp"
#include "support/seeds.hpp"

namespace cmst {
namespace {

TEST(RuledOptimum, IsTheLeastOfAllTrees) {
  constexpr int kSeeds = test::seeds(1000);
  int infeasible = 0;
  for (int seed = 0; seed < kSeeds; ++seed) {
    const Problem problem =
        seed % 4 == 0 ? test::widely_ruled_problem(seed, 4) : test::ruled_problem(seed, 4);
    Cost least = kNoTree;
    test::for_each_tree(problem, [&](const Parents&, const Verdict& verdict) {
      least = std::min(least, verdict.cost);
    });
    ASSERT_EQ(test::ruled_optimum(problem).cost, least) << seed;
    infeasible += least == kNoTree ? 1 : 0;
  }
  EXPECT_GT(infeasible, kSeeds / 20);
  EXPECT_LT(infeasible, kSeeds / 3);
}

}  // namespace
}  // namespace cmst
