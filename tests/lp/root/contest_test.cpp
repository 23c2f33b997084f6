#include "lp/root/contest.hpp"

#include <gtest/gtest.h>

#include "support/small_problems.hpp"

namespace cmst::lp {
namespace {

Contest::Turn turn_after(Load capacity, Cost on_arcs, Cost on_subtrees, double work,
                         bool finished) {
  const Problem problem = test::corner_problem(1, 60, capacity);
  const Network network(problem);
  Contest contest(network);
  contest.record(Formulation::kArcs, 1e7, on_arcs);
  contest.record(Formulation::kSubtrees, work, on_subtrees);
  return contest.next(Formulation::kSubtrees, finished, 1000);
}

TEST(Contest, AFinishedRootIsJudgedByItsGap) {
  EXPECT_EQ(turn_after(10, 950, 990, 1e8, true).formulation, Formulation::kSubtrees);
  EXPECT_EQ(turn_after(10, 995, 990, 1e8, true).formulation, Formulation::kArcs);
  EXPECT_EQ(turn_after(10, 995, 990, 1e8, true).work, kInfinity);
}

TEST(Contest, TheSmallerGapGetsMoreWorkAndWinsOnlyAfterAFairTry) {
  EXPECT_EQ(turn_after(10, 900, 990, 1e8, false).formulation, Formulation::kSubtrees);
  const Contest::Turn early = turn_after(10, 990, 900, 1e8, false);
  EXPECT_EQ(early.formulation, Formulation::kArcs);
  EXPECT_GT(early.work, 1e8);
  EXPECT_LT(early.work, kInfinity);
  EXPECT_EQ(turn_after(10, 990, 900, 1e10, false).work, kInfinity);
}

TEST(Contest, ArcsGetLessOfItWhileRanksWait) {
  const Problem problem = test::corner_problem(1, 60, 20);
  const Network network(problem);
  Contest contest(network);
  contest.record(Formulation::kArcs, 1e8, 990);
  contest.record(Formulation::kSubtrees, 1e8, 900);
  EXPECT_EQ(contest.next(Formulation::kSubtrees, false, 1000, 0).formulation, Formulation::kArcs);
  EXPECT_EQ(contest.next(Formulation::kSubtrees, false, 1000, 15).formulation,
            Formulation::kSubtrees);
}

}  // namespace
}  // namespace cmst::lp
