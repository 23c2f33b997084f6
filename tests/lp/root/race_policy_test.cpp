#include "lp/root/race_policy.hpp"

#include <gtest/gtest.h>

#include "support/small_problems.hpp"

namespace cmst::lp {
namespace {

using Side = RacePolicy::Side;

RacePolicy::Turn turn_after(Load capacity, Cost on_arcs, Cost on_subtrees, double work,
                            bool finished) {
  const Problem problem = test::corner_problem(1, 60, capacity);
  const Network network(problem);
  RacePolicy policy(network, {});
  policy.record(Side::kCut, 1e7, on_arcs);
  policy.record(Side::kPrice, work, on_subtrees);
  return policy.next(Side::kPrice, finished, 1000);
}

TEST(RacePolicy, AFinishedRootIsJudgedByItsGap) {
  EXPECT_EQ(turn_after(10, 950, 990, 1e8, true).side, Side::kPrice);
  EXPECT_EQ(turn_after(10, 995, 990, 1e8, true).side, Side::kCut);
  EXPECT_EQ(turn_after(10, 995, 990, 1e8, true).work, kInfinity);
}

TEST(RacePolicy, TheSmallerGapGetsMoreWorkAndWinsOnlyAfterAFairTry) {
  EXPECT_EQ(turn_after(10, 900, 990, 1e8, false).side, Side::kPrice);
  const RacePolicy::Turn early = turn_after(10, 990, 900, 1e8, false);
  EXPECT_EQ(early.side, Side::kCut);
  EXPECT_GT(early.work, 1e8);
  EXPECT_LT(early.work, kInfinity);
  EXPECT_EQ(turn_after(10, 990, 900, 1e10, false).work, kInfinity);
}

TEST(RacePolicy, ArcsGetLessOfItWhileRanksWait) {
  const Problem problem = test::corner_problem(1, 60, 20);
  const Network network(problem);
  RacePolicy policy(network, {});
  policy.record(Side::kCut, 1e8, 990);
  policy.record(Side::kPrice, 1e8, 900);
  EXPECT_EQ(policy.next(Side::kPrice, false, 1000, 0).side, Side::kCut);
  EXPECT_EQ(policy.next(Side::kPrice, false, 1000, 15).side, Side::kPrice);
}

}  // namespace
}  // namespace cmst::lp
