#include "core/forecast.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <limits>
#include <vector>

namespace cmst::core {
namespace {

using History = std::vector<search::Milestone>;

search::Standing standing_at(double seconds, std::int64_t nodes, search::Outlook open, Cost cost) {
  return {seconds, nodes, open, cost, 1, 1, ""};
}

/// An hour of a best-first search, whose bound has gained `step` with each doubling of the time.
double hours_left(Cost gap, Cost step, double open_share = 1) {
  constexpr Cost kCost = 1'000'000;
  History history;
  for (int doublings = 10; doublings >= 0; --doublings) {
    history.push_back({std::ldexp(3600, -doublings), kCost - gap - doublings * step, kCost});
  }
  const auto now = standing_at(3600, 100'000, {kCost - gap, 95'000, open_share}, kCost);
  return forecast(now, history).seconds_left.value_or(-1) / 3600;
}

TEST(Forecast, TellsHoursFromYearsThoughNoPrefixIsClosed) {
  EXPECT_GT(hours_left(100, 100), 0.5);
  EXPECT_LT(hours_left(100, 100), 10);
  EXPECT_GT(hours_left(2000, 100), 24);
  EXPECT_GT(hours_left(6000, 100), 24 * 365);
}

TEST(Forecast, IsNotMisledByEasyBranchesOfAGrowingTree) {
  EXPECT_GT(hours_left(9000, 100, 0.5), 24 * 365);
}

TEST(Forecast, FollowsTheClosedShareOfADiveWhoseBoundStandsStill) {
  const History history{{0.1, 500, 600}};
  double done = 0;
  for (const double open : {1 - 1e-9, 0.999, 0.9, 0.5, 0.1, 1e-3, 1e-300}) {
    const Forecast guess = forecast(standing_at(60, 100'000'000, {500, 20, open}, 600), history);
    EXPECT_GT(guess.done, done);
    EXPECT_LT(guess.done, 1);
    EXPECT_NEAR(guess.done, 60 / (60 + guess.seconds_left.value_or(0)), 1e-9);
    if (done == 0) {
      EXPECT_LT(guess.done, 1e-5);
    }
    done = guess.done;
  }
  EXPECT_GT(done, 0.999);
}

TEST(Forecast, IsUnknownWithoutEvidence) {
  const History rising{{0.1, 400, 700}, {3, 500, 600}};
  const History still{{0.1, 500, 600}};
  EXPECT_FALSE(forecast(standing_at(5, 0, {500, 1, 1}, 600), rising).range()) << "the root node";
  EXPECT_FALSE(forecast(standing_at(5, 3, {500, 2, 0.5}, 600), rising).range());
  EXPECT_FALSE(forecast(standing_at(5, 99, {500, 99, 1}, 600), still).range());
  EXPECT_FALSE(forecast(standing_at(5, 99, {500, 99, 1}, kNoTree), rising).range());
  EXPECT_GT(forecast(standing_at(5, 99, {500, 99, 1}, 600), rising).seconds_left, 0);
  EXPECT_GT(forecast(standing_at(5, 99, {500, 3, 0.5}, kNoTree), {}).seconds_left, 0);
  const Forecast over = forecast(standing_at(5, 9, {600, 0, 0}, 600), {});
  EXPECT_EQ(over.done, 1);
  EXPECT_EQ(over.seconds_left, 0);
}

// Recorded from cm200r5 at Q=400, which was proven after 247 s.
TEST(Forecast, HasARangeThatHoldsTheEndOfARealSearch) {
  const History history{{9, 414, 417}, {30, 415, 417}};
  for (const search::Standing& now :
       {standing_at(54, 26, {415, 25, 0.5}, 417), standing_at(100, 54, {415, 51, 0.4688}, 417),
        standing_at(174, 104, {415, 53, 0.3389}, 417)}) {
    const auto [least, most] = forecast(now, history).range().value_or(Forecast::Range{0, 0});
    EXPECT_LT(least, 247 - now.seconds);
    EXPECT_GT(most, 247 - now.seconds);
    EXPECT_LT(most, 100 * least);
  }
}

TEST(Forecast, StaysAFiniteShareAtTheExtremes) {
  constexpr std::int64_t kMost = std::numeric_limits<std::int64_t>::max();
  for (const double share : {0.0, 5e-324, 1 - 1e-16, 1.0, 1.5}) {
    for (const std::int64_t nodes : {std::int64_t{10}, kMost}) {
      const History history{{0, 1, kMost - 1}, {1e9, 2, kMost - 1}};
      const Forecast guess = forecast(standing_at(1e8, nodes, {2, 1, share}, kMost - 1), history);
      EXPECT_TRUE(guess.done > 0 && guess.done < 1) << share << ' ' << nodes;
      EXPECT_TRUE(std::isfinite(guess.range().value_or(Forecast::Range{0, NAN}).most));
    }
  }
}

}  // namespace
}  // namespace cmst::core
