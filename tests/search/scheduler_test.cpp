// The master and its workers under a scheduler that delays and reorders their messages.

#include <gtest/gtest.h>

#include <array>
#include <optional>
#include <utility>

#include "partition/engine.hpp"
#include "search/shuffled_job.hpp"
#include "search/toy_engine.hpp"
#include "support/oracle.hpp"
#include "support/plain_host.hpp"
#include "support/small_problems.hpp"

namespace cmst::test {
namespace {

using search::Ending;
using search::State;

constexpr double kOften = 0.003;

int some_workers(std::uint64_t seed) { return std::array{1, 2, 3, 5, 8, 17}[seed % 6]; }

void expect_sound_bounds(const ShuffledJob& job, Cost optimum) {
  Cost last = 0;
  for (const search::Standing& standing : job.standings) {
    EXPECT_LE(standing.open.bound, optimum);
    EXPECT_GE(standing.open.bound, std::exchange(last, standing.open.bound));
    EXPECT_GE(standing.cost, optimum);
  }
}

/// The toy engine without bounds, so that every one of the 6^4 spanning trees is a leaf.
class Coverage : public testing::Test {
 protected:
  Coverage() { every_leaf_once_ = leaves_under({search::Prefix{}}); }

  Visits leaves_under(const std::vector<search::Prefix>& prefixes) const {
    Visits leaves;
    ToyEngine engine(problem_, false, leaves);
    PlainHost host(problem_);
    for (const search::Prefix& prefix : prefixes) host.search(engine, prefix);
    return leaves;
  }

  ShuffledJob job(std::uint64_t seed, const search::Limits& limits = {}, State start = {}) {
    return {problem_,
            {some_workers(seed), limits, kOften},
            std::move(start),
            [this] { return std::make_unique<ToyEngine>(problem_, false, visits_); },
            seed};
  }

  /// The state's prefixes do not overlap, and hold every leaf that nobody has reached.
  void expect_complete(const State& state) {
    Visits open = leaves_under(state.open);
    for (const auto& [leaf, count] : open) ASSERT_EQ(count, 1);
    for (const auto& [leaf, count] : visits_) open[leaf] = 1;
    EXPECT_TRUE(open == every_leaf_once_);
  }

  const Problem problem_ = corner_problem(1, 5, 2);
  const Cost optimum_ = subset_optimum(problem_).cost;
  Visits every_leaf_once_;
  Visits visits_;
};

TEST_F(Coverage, EveryLeafIsReachedExactlyOnce) {
  ASSERT_EQ(every_leaf_once_.size(), 6 * 6 * 6 * 6);
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    visits_.clear();
    ShuffledJob shuffled = job(seed);
    const State end = shuffled.finish();
    ASSERT_TRUE(visits_ == every_leaf_once_);
    EXPECT_EQ(shuffled.master.ending(), Ending::kOptimal);
    EXPECT_EQ(end.incumbent.cost, optimum_);
    EXPECT_TRUE(end.open.empty());
  }
}

TEST_F(Coverage, TheMasterKnowsAllUnfinishedWorkAtAnyMoment) {
  for (std::uint64_t seed = 0; seed < 18; ++seed) {
    SCOPED_TRACE(seed);
    visits_.clear();
    ShuffledJob shuffled = job(seed);
    for (Random moments(seed); !shuffled.master.ending(); shuffled.tick()) {
      if (moments.chance(0.005)) expect_complete(shuffled.master.state(shuffled.now));
    }
  }
}

/// Now and then it has all work replaced by the whole tree, and forgets the leaves reached so far.
class RestartingEngine : public search::Engine {
 public:
  RestartingEngine(const Problem& problem, Visits& visits, int& restarts, std::uint64_t seed)
      : problem_(problem), visits_(visits), restarts_(restarts), random_(seed) {
    inner_.emplace(problem, false, visits);
  }

  void step(search::Host& host, std::int64_t max_nodes) override {
    if (restarts_ == 0 || !random_.chance(0.05)) return inner_->step(host, max_nodes);
    --restarts_;
    abandon();
    visits_.clear();
    host.replace({search::Prefix{}});
  }
  void abandon() override { inner_.emplace(problem_, false, visits_); }
  void add(search::Prefix prefix) override { inner_->add(std::move(prefix)); }
  bool busy() const override { return inner_->busy(); }
  std::vector<search::Prefix> open() const override { return inner_->open(); }
  search::Outlook outlook() const override { return inner_->outlook(); }
  std::vector<search::Prefix> donate(int count) override { return inner_->donate(count); }
  std::int64_t nodes() const override { return 0; }

 private:
  const Problem& problem_;
  Visits& visits_;
  int& restarts_;
  Random random_;
  std::optional<ToyEngine> inner_;
};

TEST_F(Coverage, PrefixesThatReplaceAllWorkAreSearchedWholeAndOverlapNothing) {
  for (std::uint64_t seed = 0; seed < 36; ++seed) {
    SCOPED_TRACE(seed);
    visits_.clear();
    int restarts = 3;
    Random random(seed);
    const auto make = [&] {
      return std::make_unique<RestartingEngine>(problem_, visits_, restarts, random.next());
    };
    ShuffledJob shuffled(problem_, {some_workers(seed), {}, kOften}, {}, make, seed);
    for (; !shuffled.master.ending(); shuffled.tick()) {
      if (!random.chance(0.003)) continue;
      for (const auto& [leaf, count] : leaves_under(shuffled.master.state(shuffled.now).open))
        ASSERT_EQ(count, 1);
    }
    EXPECT_EQ(restarts, 0);
    EXPECT_EQ(visits_.size(), every_leaf_once_.size());
    EXPECT_EQ(shuffled.master.ending(), Ending::kOptimal);
  }
}

TEST_F(Coverage, StopsAndResumesOnOtherNumbersOfWorkersRepeatNothing) {
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    SCOPED_TRACE(seed);
    visits_.clear();
    Random random(seed);
    State state;
    int runs = 0;
    for (; !state.open.empty(); ++runs) {
      ShuffledJob shuffled = job(random.next(), {}, state);
      for (int ticks = random.below(150); ticks > 0; --ticks) shuffled.tick();
      shuffled.master.interrupt(shuffled.now);
      state = search::parse_checkpoint(search::checkpoint_bytes({{}, shuffled.finish()})).state;
      EXPECT_EQ(shuffled.master.ending(),
                state.open.empty() ? Ending::kOptimal : Ending::kInterrupted);
    }
    EXPECT_GT(runs, 3);
    ASSERT_TRUE(visits_ == every_leaf_once_);
    EXPECT_EQ(state.incumbent.cost, optimum_);
  }
}

TEST_F(Coverage, ADeadWorkerCostsOnlyTheGraceAndLosesNoWork) {
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    SCOPED_TRACE(seed);
    visits_.clear();
    ShuffledJob shuffled = job(seed);
    for (int ticks = 0; ticks < 300; ++ticks) shuffled.tick();
    shuffled.kill(static_cast<int>(seed / 6) % some_workers(seed));
    shuffled.tick_seconds = 1e-3;
    const double signalled = shuffled.now;
    shuffled.master.interrupt(signalled);
    const State state = shuffled.finish();
    EXPECT_EQ(shuffled.master.ending(), Ending::kInterrupted);
    EXPECT_LT(shuffled.now - signalled, 0.5);
    expect_complete(state);
    EXPECT_EQ(job(seed + 1, {}, state).finish().incumbent.cost, optimum_);
  }
}

TEST_F(Coverage, TimedCheckpointsHoldTheWorkDoneUpToThem) {
  ShuffledJob shuffled = job(2);
  shuffled.finish();
  ASSERT_GT(shuffled.checkpoints.size(), 3);
  std::size_t left = every_leaf_once_.size();
  for (const State& saved : shuffled.checkpoints) {
    const std::size_t leaves = leaves_under(saved.open).size();
    EXPECT_LE(leaves, std::exchange(left, leaves));
  }
  EXPECT_LT(left, every_leaf_once_.size() / 4);
}

TEST_F(Coverage, TheNodeLimitIsMetExactlyOnAnyNumberOfWorkers) {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    const std::int64_t limit = Random(seed).below(seed % 5 == 0 ? 4 : 1500);
    ShuffledJob shuffled = job(seed, {.nodes = limit});
    EXPECT_EQ(shuffled.finish().nodes, limit);
    EXPECT_EQ(shuffled.master.ending(), Ending::kLimit);
  }
}

TEST(Scheduler, TheBoundNeverPassesTheOptimum) {
  int infeasible = 0;
  for (std::uint64_t seed = 0; seed < 350; ++seed) {
    SCOPED_TRACE(seed);
    const bool toy = seed % 7 < 3;
    const Problem problem = small_problem(seed, toy ? 6 : 11);
    if (!toy && find_infeasibility(problem)) continue;
    const Cost optimum = subset_optimum(problem).cost;
    Visits visits;
    const auto make_engine = [&]() -> std::unique_ptr<search::Engine> {
      if (toy) return std::make_unique<ToyEngine>(problem, true, visits);
      return partition::make_engine(problem, {.starting_tree = false});
    };
    ShuffledJob job(problem, {some_workers(seed), {}, std::nullopt}, {}, make_engine, seed);
    job.tick_seconds = 3e-4;
    const State end = job.finish();
    expect_sound_bounds(job, optimum);
    EXPECT_EQ(end.incumbent.cost, optimum);
    EXPECT_EQ(end.bound, optimum);
    EXPECT_EQ(job.master.ending(), optimum == kNoTree ? Ending::kInfeasible : Ending::kOptimal);
    infeasible += optimum == kNoTree ? 1 : 0;
    for (const auto& [leaf, count] : visits) ASSERT_EQ(count, 1);
  }
  EXPECT_GT(infeasible, 0);
}

TEST(Scheduler, ResumedPartitionSearchesCoverExactlyTheVerticesOfAnUninterruptedOne) {
  for (std::uint64_t seed = 0; seed < 6; ++seed) {
    SCOPED_TRACE(seed);
    const Problem problem = corner_problem(seed, 14, 4);
    const auto make_engine = [&] {
      return partition::make_engine(problem, {.starting_tree = false});
    };
    PlainHost host(problem);
    const Cost optimum = host.search(*make_engine());
    const auto whole = make_engine();
    host.search(*whole);
    ASSERT_GT(whole->nodes(), 200);

    Random random(seed);
    State state;
    state.incumbent = host.best;
    while (!state.open.empty()) {
      const search::Limits limits{.nodes = random.between(1, whole->nodes() / 10)};
      ShuffledJob job(problem, {some_workers(random.next()), limits, kOften}, state, make_engine,
                      random.next());
      state = search::parse_checkpoint(search::checkpoint_bytes({{}, job.finish()})).state;
      expect_sound_bounds(job, optimum);
    }
    EXPECT_EQ(state.nodes, whole->nodes());
    EXPECT_EQ(state.bound, optimum);
  }
}

}  // namespace
}  // namespace cmst::test
