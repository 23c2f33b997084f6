// Problems that are not plain, from the master's first tree to the proof.

#include <gtest/gtest.h>

#include "solve/local_job.hpp"
#include "support/oracle.hpp"
#include "support/plain_host.hpp"
#include "support/ruled_problems.hpp"
#include "support/seeds.hpp"
#include "support/small_problems.hpp"

namespace cmst::test {
namespace {

using Algorithm = EngineSettings::Algorithm;

TEST(SeveralRoots, AreSolvedByEveryEngineAlsoFromAPoorTree) {
  for (int seed = 0; seed < seeds(200); ++seed) {
    Problem problem = seed % 2 == 0 ? small_problem(seed, 8, 4) : sites_problem(seed, 7, 5);
    problem.set_roots(2 + seed % 3);
    if (find_infeasibility(problem)) continue;
    const Tree optimum = ruled_optimum(problem);
    for (const Algorithm algorithm :
         {Algorithm::kAuto, Algorithm::kPartition, Algorithm::kCut, Algorithm::kPrice}) {
      PlainHost host(problem);
      Parents star(problem.size(), 1);
      std::fill_n(star.begin(), problem.roots(), kNoVertex);
      if (check_tree(problem, star).valid()) host.offer(star, "initial");
      EngineSettings settings;
      settings.algorithm = algorithm;
      settings.debug_tree = optimum.parent;
      ASSERT_EQ(host.search(*make_engine(problem, settings, 0)), optimum.cost) << seed;
    }
  }
}

TEST(QuickResult, BracketsTheOptimumUnderRules) {
  constexpr int kSeeds = seeds(50);
  int trees = 0;
  for (int seed = 0; seed < kSeeds; ++seed) {
    cmst::Run run;
    run.problem = std::make_shared<const Problem>(ruled_problem(seed, 6));
    if (find_infeasibility(*run.problem)) continue;
    run.limits.seconds = 0;
    const search::State state = LocalJob(1).run(run).state;
    const Cost optimum = ruled_optimum(*run.problem).cost;
    EXPECT_LE(state.bound, optimum) << seed;
    EXPECT_GE(state.incumbent.cost, optimum) << seed;
    trees += state.incumbent.exists() ? 1 : 0;
  }
  EXPECT_GT(trees, kSeeds / 2);
}

}  // namespace
}  // namespace cmst::test
