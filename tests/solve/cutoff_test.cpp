// Cutoffs and targets around the optimum, which an independent method gives.

#include <gtest/gtest.h>

#include <array>

#include "search/checkpoint.hpp"
#include "solve/local_job.hpp"
#include "support/oracle.hpp"
#include "support/ruled_problems.hpp"
#include "support/seeds.hpp"
#include "support/small_problems.hpp"

namespace cmst::test {
namespace {

using Algorithm = EngineSettings::Algorithm;
using search::Ending;

struct Case {
  cmst::Run run;
  Cost optimum;
};

/// Every third problem has rules, and the seeds take turns among the exact engines.
std::optional<Case> seeded_case(int seed) {
  const bool ruled = seed % 3 == 0;
  const Problem problem = ruled           ? ruled_problem(seed, 7, 3)
                          : seed % 3 == 1 ? small_problem(seed, 9, 3)
                                          : corner_problem(seed, 11, 7, 4);
  if (find_infeasibility(problem)) return std::nullopt;
  Case made{{}, (ruled ? ruled_optimum(problem) : subset_optimum(problem)).cost};
  made.run.problem = std::make_shared<const Problem>(problem);
  constexpr std::array kAlgorithms = {Algorithm::kAuto, Algorithm::kPrice, Algorithm::kCut,
                                      Algorithm::kPartition};
  made.run.engine.algorithm = kAlgorithms.at(seed / 3 % (ruled ? 2 : 4));
  // Without the heuristic, the proof itself must find a tree that is just below the cutoff.
  made.run.engine.parameters.heuristic = seed % 5 < 2;
  return made;
}

void expect_truth(const Outcome& outcome, Cost cutoff, Cost optimum) {
  const search::State& state = outcome.state;
  EXPECT_LE(state.bound, optimum);
  EXPECT_GE(state.bound, std::min(cutoff, optimum));
  if (optimum < cutoff || outcome.ending != Ending::kCutoff) {
    EXPECT_EQ(outcome.ending, Ending::kOptimal);
    EXPECT_EQ(state.incumbent.cost, optimum);
  } else {
    EXPECT_GT(state.incumbent.cost, state.bound);
  }
}

TEST(Cutoff, NeverHidesATreeBelowItAndNeverFeignsAProof) {
  int cut_off = 0;
  for (int seed = 0; seed < seeds(150); ++seed) {
    std::optional<Case> made = seeded_case(seed);
    if (!made) continue;
    const Cost optimum = made->optimum;
    const Cost near = optimum == kNoTree ? 1000 : optimum;
    for (const Cost cutoff : {near / 2, near - 1, near, near + 1, kMaxSum}) {
      SCOPED_TRACE(testing::Message() << "seed " << seed << ", cutoff " << cutoff);
      made->run.start.cutoff = std::max<Cost>(cutoff, 1);
      const Outcome outcome = LocalJob(seed % 7 == 0 ? 3 : 1).run(made->run);
      expect_truth(outcome, made->run.start.cutoff, optimum);
      cut_off += outcome.ending == Ending::kCutoff ? 1 : 0;
    }
  }
  EXPECT_GT(cut_off, seeds(150));
}

TEST(Cutoff, SurvivesACheckpointAndMayThenBeLowered) {
  int resumed = 0;
  for (int seed = 0; seed < seeds(60); ++seed) {
    SCOPED_TRACE(seed);
    const Problem problem = corner_problem(seed, 12, 9, 5);
    const Cost optimum = subset_optimum(problem).cost;
    cmst::Run run;
    run.problem = std::make_shared<const Problem>(problem);
    run.engine.algorithm = seed % 2 == 0 ? Algorithm::kPartition : Algorithm::kCut;
    run.checkpoint_every = 1000;
    run.start.cutoff = optimum + seed % 3;
    run.limits.nodes = 2;
    const search::State saved = LocalJob(1).run(run).state;
    run.start = search::parse_checkpoint(search::checkpoint_bytes({{}, saved})).state;
    ASSERT_EQ(run.start.cutoff, optimum + seed % 3);
    resumed += run.start.open.empty() ? 0 : 1;
    run.start.cutoff -= seed % 5 < 2 ? 1 : 0;
    run.limits = {};
    expect_truth(LocalJob(2).run(run), run.start.cutoff, optimum);
  }
  EXPECT_GT(resumed, seeds(60) / 3);
}

TEST(Target, StopsAtATreeWithinItOrElseAtTheProof) {
  int stopped = 0;
  for (int seed = 0; seed < seeds(100); ++seed) {
    std::optional<Case> made = seeded_case(seed);
    if (!made || made->optimum == kNoTree) continue;
    const Cost optimum = made->optimum;
    for (const Cost target : {optimum - 1, optimum, 2 * optimum}) {
      SCOPED_TRACE(testing::Message() << "seed " << seed << ", target " << target);
      made->run.limits.target = target;
      const Outcome outcome = LocalJob(seed % 7 == 0 ? 3 : 1).run(made->run);
      const search::State& state = outcome.state;
      EXPECT_LE(state.incumbent.cost, std::max(target, optimum));
      EXPECT_LE(state.bound, optimum);
      const bool proven = state.bound == state.incumbent.cost;
      EXPECT_EQ(outcome.ending, proven ? Ending::kOptimal : Ending::kLimit);
      EXPECT_TRUE(proven || target >= optimum);
      stopped += proven ? 0 : 1;
    }
  }
  EXPECT_GT(stopped, seeds(100) / 2);
}

}  // namespace
}  // namespace cmst::test
