// The master and the workers on real threads and a real clock.

#include <gtest/gtest.h>

#include "model/errors.hpp"
#include "solve/local_job.hpp"
#include "solve/settings.hpp"
#include "support/oracle.hpp"
#include "support/small_problems.hpp"

namespace cmst::test {
namespace {

using search::Ending;

Run run_of(const Problem& problem) {
  Run run;
  run.problem = std::make_shared<const Problem>(problem);
  run.engine.algorithm = EngineSettings::Algorithm::kPartition;
  return run;
}

/// Small, so that its starting tree comes at once, but with a bound too weak to finish in a test.
Run endless_run() {
  Run run = run_of(corner_problem(5, 24, 3));
  run.engine.penalty = EngineSettings::Penalty::kNone;
  run.engine.central_arc_rule = false;
  return run;
}

TEST(RunSearch, FindsTheOptimumOnAnyNumberOfRanks) {
  for (const int ranks : {1, 2, 3, 8, 34}) {
    const Problem problem = corner_problem(ranks, 12, 3);
    LocalJob job(ranks);
    cmst::Run run = run_of(problem);
    int workers = 0;
    run.on_standing = [&workers](const search::Standing& now) { workers = now.workers; };
    const Outcome outcome = job.run(run);
    EXPECT_EQ(outcome.ending, Ending::kOptimal);
    EXPECT_EQ(outcome.state.incumbent.cost, subset_optimum(problem).cost);
    EXPECT_EQ(workers, ranks == 34 ? 33 : ranks);
    job.end(60);
    for (const LocalJob::Rank& rank : job.ranks) EXPECT_TRUE(rank.closed);
  }
}

TEST(RunSearch, AloneRepeatsExactlyUnderANodeOrGapLimit) {
  for (const search::Limits& limits : {search::Limits{.nodes = 7777}, search::Limits{.gap = 0.9}}) {
    cmst::Run run = endless_run();
    run.limits = limits;
    run.checkpoint_every = 1e-3;
    const Outcome first = LocalJob(1).run(run);
    const Outcome second = LocalJob(1).run(run);
    EXPECT_EQ(first.ending, Ending::kLimit);
    EXPECT_EQ(first.state.nodes, second.state.nodes);
    EXPECT_EQ(first.state.bound, second.state.bound);
    EXPECT_EQ(first.state.incumbent, second.state.incumbent);
    EXPECT_EQ(first.state.open, second.state.open);
  }
}

TEST(RunSearch, WithNoTimeStillReturnsATreeAndABound) {
  cmst::Run run = endless_run();
  run.limits.seconds = 0;
  const Outcome outcome = LocalJob(2).run(run);
  EXPECT_EQ(outcome.ending, Ending::kLimit);
  EXPECT_TRUE(check_tree(*run.problem, outcome.state.incumbent.parent).valid());
  EXPECT_GT(outcome.state.bound, 0);
  EXPECT_LT(outcome.state.bound, outcome.state.incumbent.cost);
}

TEST(RunSearch, StopsWithAllWorkKnownAtASignalADeathOrANetworkFault) {
  const std::vector<std::function<void(LocalJob&)>> mishaps = {
      [](LocalJob& job) { job.ranks[2].signalled = true; },
      [](LocalJob& job) { job.ranks[1].mute = job.ranks[2].signalled = true; },
      [](LocalJob& job) { job.ranks[0].broken = true; }};
  for (const auto& mishap : mishaps) {
    LocalJob job(3);
    cmst::Run run = endless_run();
    run.checkpoint_every = 0.01;
    run.on_checkpoint = [&](const search::State& state) {
      if (state.open.size() > 10) mishap(job);
    };
    const Outcome outcome = job.run(run);
    EXPECT_EQ(outcome.ending, Ending::kInterrupted);
    EXPECT_FALSE(outcome.state.open.empty());
    EXPECT_LT(outcome.state.bound, outcome.state.incumbent.cost);
    const bool whole = !job.ranks[1].mute && !job.ranks[0].broken;
    job.end(whole ? 60 : 0.05);
    EXPECT_EQ(job.ranks[0].closed, whole);
  }
}

TEST(RunSearch, AnErrorOnAnotherRankEndsTheJobAndNamesTheRank) {
  cmst::Run run = endless_run();
  run.start.open = {{{}, 0, 0.5}, {{-77, 1'000'000}, 1, 0.5}};
  LocalJob job(2);
  try {
    job.run(run);
    FAIL();
  } catch (const InputError& error) {
    EXPECT_TRUE(std::string_view(error.what()).starts_with("rank 1: ")) << error.what();
  }
  job.end(60);
  EXPECT_TRUE(job.ranks[0].closed);
}

TEST(Settings, ReachTheOtherRanksWhole) {
  const EngineSettings sent{algorithm_named("price"),
                            EngineSettings::Penalty::kCycle,
                            false,
                            ~0UL,
                            true,
                            7,
                            5,
                            {-1, 0, 1}};
  const EngineSettings got = unpack(pack(sent));
  EXPECT_EQ(got.algorithm, EngineSettings::Algorithm::kPrice);
  EXPECT_EQ(got.penalty, EngineSettings::Penalty::kCycle);
  EXPECT_EQ(pack(got), pack(sent));
  EXPECT_EQ(got.debug_tree, sent.debug_tree);
}

}  // namespace
}  // namespace cmst::test
