#include <gtest/gtest.h>

#include <algorithm>
#include <functional>
#include <iterator>
#include <limits>

#include "model/errors.hpp"
#include "model/random.hpp"
#include "partition/every_setting.hpp"
#include "support/oracle.hpp"
#include "support/plain_host.hpp"
#include "support/small_problems.hpp"

namespace cmst::test {
namespace {

using partition::make_engine;
using search::Prefix;
using Code = std::vector<std::int32_t>;

// Searches in short turns, each on a new engine that gets some of the pool's prefixes, gives some
// away while it works and returns the rest. Returns the number of vertices.
std::int64_t search_in_pieces(const Problem& problem, const partition::Settings& settings,
                              PlainHost& host, Cost optimum, Random random) {
  std::vector<Prefix> pool(1);
  const auto keep = [&pool](const std::vector<Prefix>& more) {
    pool.insert(pool.end(), more.begin(), more.end());
  };
  std::int64_t nodes = 0;
  while (!pool.empty()) {
    const auto engine = make_engine(problem, settings);
    random.shuffle(pool);
    for (int turn = random.below(4); turn >= 0; --turn) {
      if (!pool.empty()) {
        engine->add(pool.back());
        pool.pop_back();
      }
      engine->step(host, 1 + random.below(12));
      keep(engine->donate(random.below(3)));
    }
    nodes += engine->nodes();
    keep(engine->open());
    Cost bound = host.cutoff();
    for (const Prefix& prefix : pool) bound = std::min(bound, prefix.bound);
    EXPECT_LE(bound, optimum);
  }
  return nodes;
}

TEST(PartitionPrefix, ASearchInPiecesCountsTheSameVerticesAndFindsTheOptimum) {
  for (int seed = 0; seed < 150; ++seed) {
    const Problem problem = seed % 5 == 0 ? corner_problem(seed, 9, 3) : small_problem(seed, 9);
    const Tree optimum = subset_optimum(problem);
    for (const partition::Settings& settings : every_setting()) {
      SCOPED_TRACE("seed " + std::to_string(seed) + ", " + describe(settings));
      PlainHost informed(problem);
      informed.best = optimum;
      const auto whole = make_engine(problem, settings);
      informed.search(*whole);
      ASSERT_EQ(search_in_pieces(problem, settings, informed, optimum.cost, Random(seed)),
                whole->nodes());
      PlainHost uninformed(problem);
      search_in_pieces(problem, settings, uninformed, optimum.cost, Random(seed));
      ASSERT_EQ(uninformed.best.cost, optimum.cost);
    }
  }
}

// The engine holds a prefix so small that a donation takes the whole dive instead, also just after
// a branch, when the next vertex would inherit its parent's spanning tree.
TEST(PartitionPrefix, APrefixInheritsNothingFromADiveThatWasGivenAway) {
  for (int seed = 0; seed < 100; ++seed) {
    const Problem problem = corner_problem(seed, 9, 3);
    PlainHost host(problem);
    host.best = subset_optimum(problem);
    const auto whole = make_engine(problem, {.starting_tree = false});
    host.search(*whole);

    const auto engine = make_engine(problem, {.starting_tree = false});
    Random random(seed);
    std::vector<Prefix> pool(1);
    while (!pool.empty() || engine->busy()) {
      random.shuffle(pool);
      if (!pool.empty()) {
        pool.back().share = engine->busy() ? engine->open().back().share / 4 : 1;
        engine->add(pool.back());
        pool.pop_back();
      }
      std::ranges::move(engine->donate(100), std::back_inserter(pool));
      engine->step(host, 1);
    }
    ASSERT_EQ(engine->nodes(), whole->nodes()) << seed;
  }
}

TEST(PartitionPrefix, SharesAddUpAndTheLargestAreGivenAway) {
  const Problem problem = corner_problem(1, 30, 5);
  PlainHost host(problem);
  const auto engine = make_engine(problem, {.starting_tree = false});
  engine->add({});
  engine->step(host, 1);
  const Cost top = engine->outlook().bound;
  engine->step(host, 9);
  EXPECT_GT(top, 0);
  EXPECT_EQ(engine->nodes(), 10);
  EXPECT_EQ(engine->outlook().prefixes, 11);
  EXPECT_EQ(engine->outlook().share, 1.0);
  EXPECT_EQ(engine->outlook().bound, top);
  const std::vector<Prefix> open = engine->open();
  EXPECT_TRUE(std::ranges::is_sorted(open, {}, &Prefix::bound));
  EXPECT_GT(open.back().bound, top);

  const std::vector<Prefix> given = engine->donate(2);
  EXPECT_EQ(given, std::vector(open.begin(), open.begin() + 2));
  EXPECT_EQ(engine->outlook().share, 0.25);
  engine->add(given[1]);
  EXPECT_EQ(engine->donate(1), std::vector{given[1]});
  EXPECT_EQ(engine->donate(100).size(), 8U);
  EXPECT_EQ(engine->open(), std::vector{open.back()});
}

// A square of terminals 1 to 4 without its diagonal 2-4, and Q = 2.
Problem square() {
  Problem problem({0, 1, 1, 1, 1}, 2);
  constexpr int kEdges[][3] = {{1, 2, 1}, {3, 4, 1}, {0, 1, 2}, {2, 3, 2}, {1, 4, 3},
                               {1, 3, 4}, {0, 2, 7}, {0, 3, 8}, {0, 4, 9}};
  for (const auto& [u, v, cost] : kEdges) problem.set_cost(u, v, cost);
  return problem;
}

// Checkpoints hold these codes, so this test must never be changed to suit the engine.
TEST(PartitionPrefix, TheCodeKeepsItsMeaning) {
  const Problem problem = square();
  const partition::Settings settings{.penalty = partition::Penalty::kNone, .starting_tree = false};
  PlainHost host(problem);
  const auto engine = make_engine(problem, settings);
  engine->add({{-7}, 0, 1.0});
  engine->step(host, 2);
  EXPECT_EQ(engine->open(), (std::vector<Prefix>{{{-19}, 8, 0.5}}));

  const auto best_under = [&](const Code& code) {
    return PlainHost(problem).search(*make_engine(problem, settings), {code, 0, 1.0});
  };
  EXPECT_EQ(best_under({7, 19}), 12);           // 1-2 and 3-4.
  EXPECT_EQ(best_under({-19}), 14);             // Neither: 2-3 and 1-4 are the best.
  EXPECT_EQ(best_under({7, -19}), 20);          // 1-2, and 3 and 4 on their own.
  EXPECT_EQ(best_under({7, 19, -1}), kNoTree);  // The full group of 1 and 2 is alien to the root.
}

TEST(PartitionPrefix, AForeignCodeIsRefusedWithItsCause) {
  const Problem problem = square();
  const auto engine = make_engine(problem, {});
  const std::pair<Code, std::string> cases[] = {
      {{0}, "no edge"},
      {{11}, "no edge"},
      {{14}, "no edge"},
      {{25}, "no edge"},
      {{std::numeric_limits<std::int32_t>::min()}, "no edge"},
      {{19, 7}, "out of order"},
      {{7, -7}, "out of order"},
      {{-7, 19}, "the split"},
      {{7, 13}, "capacity"},
      {{7, 1, 2}, "cycle"},
      {{1, 13, 2, 3}, "cycle"}};
  for (const auto& [code, cause] : cases) {
    try {
      engine->add({code, 0, 1.0});
      ADD_FAILURE() << "no refusal for: " << cause;
    } catch (const InputError& error) {
      EXPECT_NE(std::string(error.what()).find(cause), std::string::npos) << error.what();
    }
  }
  EXPECT_FALSE(engine->busy());
}

// Looks at the engine at every sync, and asks for a stop at one of them.
class WatchingHost : public PlainHost {
 public:
  using PlainHost::PlainHost;
  void sync() override { on_sync(); }
  std::function<void()> on_sync;
};

TEST(PartitionPrefix, AStopInAnyPhaseLosesNothing) {
  const Problem problem = corner_problem(3, 12, 4);
  const Cost optimum = subset_optimum(problem).cost;
  bool bound_before_the_search = false;
  for (int last_sync = 1; last_sync < 50; ++last_sync) {
    WatchingHost host(problem);
    const auto engine = make_engine(problem, {});
    int syncs = 0;
    host.on_sync = [&] {
      EXPECT_EQ(engine->outlook().share, 1.0);
      EXPECT_LE(engine->outlook().bound, optimum);
      EXPECT_TRUE(engine->donate(1).empty());
      bound_before_the_search |= engine->outlook().bound > 0;
      host.stopped |= ++syncs == last_sync;
    };
    engine->add({});
    engine->step(host, 1);
    EXPECT_TRUE(host.best.exists());
    host.stopped = false;
    while (engine->busy()) engine->step(host, 1000);
    EXPECT_EQ(host.best.cost, optimum);
  }
  EXPECT_TRUE(bound_before_the_search);
}

}  // namespace
}  // namespace cmst::test
