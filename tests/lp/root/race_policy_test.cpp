#include "lp/root/race_policy.hpp"

#include <gtest/gtest.h>

#include "support/small_problems.hpp"

namespace cmst::lp {
namespace {

using Side = RacePolicy::Side;

constexpr Cost kRaceCutoff = 1000;

// The part of a long race's work that `cut` gets while both bounds stand still.
double share_of_cut(Load capacity, Cost on_arcs, Cost on_subtrees, int waiting = 0) {
  const Problem problem = test::corner_problem(1, 60, capacity);
  const Network network(problem);
  RacePolicy policy(network, {});
  RacePolicy::Turn turn = policy.first(0, kRaceCutoff);
  double of_cut = 0;
  double all = 0;
  while (all < 1000 * kWorkPerSecond) {
    all += turn.work;
    of_cut += turn.side == Side::kCut ? turn.work : 0;
    policy.record(turn.side, turn.work, turn.side == Side::kCut ? on_arcs : on_subtrees, true);
    turn = policy.next(turn.side, Side::kPrice, kRaceCutoff, waiting);
  }
  return of_cut / all;
}

TEST(RacePolicy, TheSmallerGapGetsMostOfTheWorkButNeverAll) {
  EXPECT_NEAR(share_of_cut(10, 900, 990), 0.01, 0.005);
  EXPECT_NEAR(share_of_cut(10, 990, 990), 0.5, 0.01);
  EXPECT_NEAR(share_of_cut(10, 990, 900), 0.99, 0.005);
}

TEST(RacePolicy, TheChallengerGetsLessWhileWorkersWait) {
  EXPECT_NEAR(share_of_cut(10, 990, 990, 3), 0.2, 0.01);
}

TEST(RacePolicy, PriceLosesTheLeadOnlyAfterAFairTryAndCanWinItBack) {
  const Problem problem = test::corner_problem(1, 60, 20);
  const Network network(problem);
  RacePolicy policy(network, {});
  EXPECT_EQ(policy.favourite(), Side::kPrice);
  policy.record(Side::kCut, 1e7, 990, true);
  policy.record(Side::kPrice, 1e7, 900, false);
  EXPECT_FALSE(policy.overtakes(Side::kCut, kRaceCutoff));
  policy.record(Side::kPrice, 1e10, 900, false);
  EXPECT_TRUE(policy.overtakes(Side::kCut, kRaceCutoff));
  EXPECT_FALSE(policy.overtakes(Side::kPrice, kRaceCutoff));
  policy.record(Side::kPrice, 1e10, 992, true);
  EXPECT_TRUE(policy.overtakes(Side::kPrice, kRaceCutoff));
  EXPECT_FALSE(policy.overtakes(Side::kCut, kRaceCutoff));
}

}  // namespace
}  // namespace cmst::lp
