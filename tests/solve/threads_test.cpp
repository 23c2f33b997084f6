// Searches on several threads of a process, alone and on several ranks.

#include <gtest/gtest.h>

#include <array>
#include <chrono>
#include <numeric>
#include <random>
#include <span>
#include <thread>

#include "model/errors.hpp"
#include "solve/local_job.hpp"
#include "support/oracle.hpp"
#include "support/seeds.hpp"
#include "support/small_problems.hpp"

namespace cmst::test {
namespace {

using Algorithm = EngineSettings::Algorithm;

cmst::Run threaded_run(const Problem& problem, Algorithm algorithm, int threads) {
  cmst::Run run;
  run.problem = std::make_shared<const Problem>(problem);
  run.engine.algorithm = algorithm;
  run.threads = threads;
  return run;
}

/// With so weak a bound, partition outlasts the first thread's solo on a dozen terminals.
cmst::Run weak_run(const Problem& problem, int threads) {
  cmst::Run run = threaded_run(problem, Algorithm::kPartition, threads);
  run.engine.penalty = EngineSettings::Penalty::kNone;
  run.engine.central_arc_rule = false;
  run.engine.parameters.heuristic = false;
  return run;
}

/// The same run, but its master is held up at random and saves checkpoints all the time.
cmst::Run disturbed(cmst::Run run) {
  run.checkpoint_every = 1e-3;
  run.interrupted = [random = std::minstd_rand()]() mutable {
    if (random() % 8 == 0) std::this_thread::sleep_for(std::chrono::microseconds(random() % 3000));
    return false;
  };
  return run;
}

/// Returns how many workers were busy at most.
int expect_repetition(cmst::Run run) {
  int busy = 0;
  run.on_standing = [&busy](const search::Standing& now) { busy = std::max(busy, now.busy); };
  const Outcome first = LocalJob(1).run(run);
  const Outcome second = LocalJob(1).run(disturbed(run));
  EXPECT_EQ(first.ending, second.ending);
  EXPECT_EQ(first.state.nodes, second.state.nodes);
  EXPECT_EQ(first.state.bound, second.state.bound);
  EXPECT_EQ(first.state.incumbent, second.state.incumbent);
  EXPECT_EQ(first.statistics.work(), second.statistics.work());
  if (run.limits.nodes != search::kNoNodeLimit) {
    EXPECT_LE(first.state.nodes, run.limits.nodes);
  }
  return busy;
}

TEST(Threads, RepeatExactlyUnderEachLimitThatIsCounted) {
  const std::array kLimits = {search::Limits{.work = 1e8}, search::Limits{.nodes = 400'000}};
  for (const search::Limits& limits : std::span(kLimits).first(std::min(seeds(5), 2))) {
    cmst::Run run = weak_run(corner_problem(5, 24, 3), 3);
    run.limits = limits;
    EXPECT_EQ(expect_repetition(run), 3);
  }
}

TEST(Threads, RepeatExactlyInEachLpEngine) {
  const std::array kAlgorithms = {Algorithm::kPrice, Algorithm::kAuto, Algorithm::kCut,
                                  Algorithm::kHeuristic};
  for (const Algorithm algorithm : std::span(kAlgorithms).first(std::min(seeds(5), 4))) {
    cmst::Run run = threaded_run(corner_problem(3, 45, 200, 40), algorithm, 3);
    run.limits.work = seeds(100) * 3e6;
    expect_repetition(run);
  }
}

// The search goes on from its last state with other numbers of ranks and threads. On several ranks
// there is no solo, so there the threads also share the loops of the smallest problems.
TEST(Threads, ResumeOnAnyNumberOfRanksAndThreads) {
  for (int seed = 0; seed < seeds(20); ++seed) {
    const Problem problem = corner_problem(seed, 13, 100, 60);
    const auto algorithm = static_cast<Algorithm>(seed % 4);
    search::State state;
    for (int round = seed; !state.conclusion(); ++round) {
      cmst::Run run = threaded_run(problem, algorithm, 2 + round % 3);
      run.engine.parameters.heuristic = false;
      run.start = std::move(state);
      run.checkpoint_every = 60;
      run.limits.nodes = 1 + 3 * run.start.nodes;
      state = LocalJob(1 + round % 2).run(std::move(run)).state;
    }
    EXPECT_EQ(state.incumbent.cost, subset_optimum(problem).cost) << seed;
  }
}

TEST(Threads, ProveTheOptimumTogether) {
  const Problem problem = corner_problem(1, 13, 3);
  for (const int ranks : {1, 3}) {
    const Outcome outcome = LocalJob(ranks).run(weak_run(problem, 4));
    EXPECT_EQ(outcome.ending, search::Ending::kOptimal);
    EXPECT_EQ(outcome.state.incumbent.cost, subset_optimum(problem).cost);
  }
}

TEST(Threads, StopAtAnInterruptWithAllWorkKnown) {
  cmst::Run run = weak_run(corner_problem(5, 24, 3), 4);
  run.checkpoint_every = 60;
  bool all_busy = false;
  run.on_standing = [&](const search::Standing& now) { all_busy |= now.busy == 4; };
  run.interrupted = [&] { return all_busy; };
  const Outcome outcome = LocalJob(1).run(run);
  EXPECT_EQ(outcome.ending, search::Ending::kInterrupted);
  EXPECT_GE(outcome.state.open.size(), 4U);
}

TEST(Threads, AnErrorOnOneEndsAll) {
  cmst::Run run = weak_run(corner_problem(5, 24, 3), 3);
  run.start.open = {{{}, 0, 0.5}, {{-77, 1'000'000}, 1, 0.5}};
  EXPECT_THROW(LocalJob(1).run(run), InputError);
}

/// A team in which all threads but the first only help.
class HelpedTeam : public testing::Test {
 protected:
  static constexpr int kThreads = 4;

  HelpedTeam() {
    for (int thread = 1; thread < kThreads; ++thread)
      helpers_.emplace_back([this, thread] { team.wait(thread, [this] { return over_.load(); }); });
  }
  ~HelpedTeam() override {
    over_ = true;
    for (int thread = 1; thread < kThreads; ++thread) team.wake(thread);
    helpers_.clear();
  }

  Team team{kThreads};

 private:
  std::atomic<bool> over_ = false;
  std::vector<std::jthread> helpers_;
};

TEST_F(HelpedTeam, DoesEachItemOnceAndGivesEachHandToOneThread) {
  for (int count = 0; count < 100; ++count) {
    std::vector<int> done(count);
    std::vector<int> by_hand(3);
    team.share(0, 3, count, [&](int item, int hand) {
      const int before = by_hand.at(hand);
      std::this_thread::yield();
      by_hand[hand] = before + 1;
      ++done[item];
    });
    EXPECT_EQ(done, std::vector<int>(count, 1));
    EXPECT_EQ(std::reduce(by_hand.begin(), by_hand.end()), count);
  }
}

TEST_F(HelpedTeam, RunsItemsSideBySideAndPassesOnAHelpersError) {
  std::atomic<int> begun = 0;
  const auto meet = [&](int /*item*/, int hand) {
    for (++begun; begun < kThreads;) std::this_thread::yield();
    if (hand == 1) throw std::bad_alloc();
  };
  EXPECT_THROW(team.share(0, kThreads, kThreads, meet), std::bad_alloc);
}

}  // namespace
}  // namespace cmst::test
