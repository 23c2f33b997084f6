// `auto` under the real master, with `cut` as the favourite on problems that suit `price`.

#include <gtest/gtest.h>

#include <utility>

#include "lp/engine.hpp"
#include "search/shuffled_job.hpp"
#include "support/plain_host.hpp"
#include "support/seeds.hpp"
#include "support/small_problems.hpp"

namespace cmst::lp {
namespace {

constexpr int kRaceWorkers = 3;

Problem problem_for_price(int seed) { return test::corner_problem(seed, 40, 30, 9); }

Cost optimum_by_price(const Problem& problem) {
  Settings settings;
  settings.method = Method::kPrice;
  return test::PlainHost(problem).search(*make_engine(problem, settings));
}

search::State run_job(const Problem& problem, Method method, std::int64_t nodes,
                      search::State start, std::uint64_t seed, Cost optimum) {
  search::Limits limits;
  limits.nodes = nodes;
  int worker = 0;
  const auto make = [&] {
    Settings settings;
    settings.method = method;
    settings.first_worker = worker == 0;
    settings.seed = seed + worker++;
    settings.parameters.race_even_size = 4;
    settings.parameters.heuristic = false;
    return make_engine(problem, settings);
  };
  test::ShuffledJob job(problem, {kRaceWorkers, limits, 0.003}, std::move(start), make, seed);
  search::State end = job.finish();
  for (const search::Standing& standing : job.standings) EXPECT_LE(standing.open.bound, optimum);
  return end;
}

TEST(Race, PriceTakesOverASearchThatCutHasSpread) {
  for (int seed = 0; seed < test::seeds(4); ++seed) {
    const Problem problem = problem_for_price(seed);
    const Cost optimum = optimum_by_price(problem);
    const search::State end =
        run_job(problem, Method::kAuto, search::kNoNodeLimit, {}, seed, optimum);
    EXPECT_EQ(end.incumbent.cost, optimum) << seed;
    EXPECT_TRUE(end.open.empty()) << seed;
    EXPECT_EQ(end.announcement.algorithm, "price") << seed;
  }
}

TEST(Race, PriceTakesOverASavedSearchOfCut) {
  for (int seed = 0; seed < test::seeds(4); ++seed) {
    const Problem problem = problem_for_price(seed);
    const Cost optimum = optimum_by_price(problem);
    const search::State saved = run_job(problem, Method::kCut, 5, {}, seed, optimum);
    ASSERT_GT(saved.open.size(), 1) << seed;
    const search::State end =
        run_job(problem, Method::kAuto, search::kNoNodeLimit, saved, seed, optimum);
    EXPECT_EQ(end.incumbent.cost, optimum) << seed;
    EXPECT_TRUE(end.open.empty()) << seed;
    EXPECT_EQ(end.announcement.algorithm, "price") << seed;
  }
}

}  // namespace
}  // namespace cmst::lp
