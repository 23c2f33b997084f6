// The master's rules, one message at a time.

#include "search/master.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include "model/errors.hpp"
#include "search/codec.hpp"
#include "support/oracle.hpp"
#include "support/small_problems.hpp"

namespace cmst::search {
namespace {

template <class Kind>
int count_of(const Master::Actions& actions) {
  return static_cast<int>(std::ranges::count_if(actions.orders, [](const auto& order) {
    return std::holds_alternative<Kind>(order.message);
  }));
}

/// From the worker that holds the root.
Report holding(Cost bound, bool last = false) {
  Report report;
  report.assignments = 1;
  report.outlook = {bound, 1, 1.0};
  report.last = last;
  return report;
}

class MasterRules : public testing::Test {
 protected:
  /// Lets a roll call go out, and answers it.
  static Master::Actions report_bound(Master& master, Cost bound, double now) {
    Report report = holding(bound);
    report.roll_calls = count_of<RollCall>(master.advance(now));
    master.receive(0, report, now);
    return master.advance(now);
  }

  const Problem problem_ = test::corner_problem(3, 6, 2);
  const Tree best_ = test::subset_optimum(problem_);
};

TEST_F(MasterRules, StatisticsAddUpEachWorkersLatest) {
  Master master(problem_, {2, {}, {}}, {});
  master.advance(0);
  for (const auto& [worker, work] : {std::pair(0, 5.0), {1, 7.0}, {0, 6.0}}) {
    Report report = worker == 0 ? holding(1) : Report();
    report.statistics[Phase::kLp].work = work;
    if (worker == 0) report.statistics.root_bound = 0.5;
    master.receive(worker, decode<ToMaster>(encode<ToMaster>(report)), 0);
  }
  EXPECT_EQ(master.statistics()[Phase::kLp].work, 13);
  EXPECT_EQ(master.statistics().root_bound, 0.5);
}

TEST_F(MasterRules, ARequestStandsWhileTheRootCannotBeSplit) {
  Master master(problem_, {4, {}, {}}, {});
  const Master::Actions first = master.advance(0);
  EXPECT_EQ(count_of<Assignment>(first), 1);
  EXPECT_EQ(count_of<WorkRequest>(first), 1);
  for (int second = 1; second < 100; ++second) {
    EXPECT_TRUE(report_bound(master, second, second).orders.empty());
  }
}

TEST_F(MasterRules, GoodPrefixesThatWaitGoWithTheirWarmStartsToAWorkerOnWorseOnes) {
  for (const double backlog : {15.0, 25.0}) {
    State start;
    start.open.assign(2, Prefix{});
    Master master(problem_, {2, {}, {}}, start);
    master.advance(0);
    Report rich = holding(0);
    rich.outlook = {0, 9, 0.1, 10, backlog};
    Report poor = holding(0);
    poor.outlook = {0, 9, 0.9, 20, 30};
    master.receive(0, poor, 0);
    master.receive(1, rich, 0);
    const Master::Actions asking = master.advance(1);
    ASSERT_EQ(count_of<WorkRequest>(asking), backlog < 20 ? 1 : 0);
    if (backlog > 20) continue;
    EXPECT_EQ(asking.orders.front().worker, 1);

    rich.donated = {{{7}, 0, 0.01, std::make_shared<WarmStart>(WarmStart{42})}};
    master.receive(1, decode<ToMaster>(encode(ToMaster{rich})), 1);
    const Orders orders = master.advance(1).orders;
    ASSERT_EQ(orders.size(), 1);
    EXPECT_EQ(orders[0].worker, 0);
    const auto given = std::get<Assignment>(decode<ToWorker>(encode(orders[0].message)));
    EXPECT_FALSE(given.afresh);
    EXPECT_EQ(*given.prefixes.at(0).warm_start, WarmStart{42});
  }
}

TEST_F(MasterRules, RequestsInALargeJobGoOutSomeAtATimeAndSilentDonorsBlockNone) {
  State start;
  start.open.assign(200, Prefix{});
  Master master(problem_, {400, {}, {}}, start);
  const int first = count_of<WorkRequest>(master.advance(0));
  EXPECT_GT(first, 10);
  EXPECT_LT(first, 100);
  EXPECT_EQ(count_of<WorkRequest>(master.advance(0)), 0);
  master.advance(1);  // A roll call.
  EXPECT_GT(count_of<WorkRequest>(master.advance(1)), 10);
}

TEST_F(MasterRules, InASmallJobASilentDonorBlocksNoOther) {
  State start;
  start.open.assign(2, Prefix{});
  Master master(problem_, {3, {}, {}}, start);
  EXPECT_EQ(count_of<WorkRequest>(master.advance(0)), 1);
  EXPECT_EQ(count_of<WorkRequest>(master.advance(0)), 0);
  master.advance(1);  // A roll call.
  EXPECT_EQ(count_of<WorkRequest>(master.advance(1)), 1);
}

TEST(Ledger, KeepsNoCopiesOfAssignmentsWithoutCheckpoints) {
  Ledger ledger(1, {}, false);
  Report report = holding(0);
  for (; report.assignments < 100; ++report.assignments) {
    ledger.assign(0, {{{1, 2, 3}}});
    ledger.book(0, report, kNoTree);
  }
  EXPECT_EQ(ledger.open(), std::vector{Prefix{}});
}

TEST_F(MasterRules, ABoundThatMeetsTheIncumbentIsOptimalWhateverStoppedTheRun) {
  for (const Cost shortfall : {0, 1}) {
    Master master(problem_, {1, {}, {}}, {});
    master.advance(0);
    master.receive(0, NewTree{best_, "test"}, 0);
    master.receive(0, GiveUp{}, 0);
    master.receive(0, holding(best_.cost - shortfall, true), 0);
    master.advance(0);
    EXPECT_EQ(master.ending(), shortfall == 0 ? Ending::kOptimal : Ending::kLimit);
    EXPECT_EQ(master.state(0).bound, best_.cost - shortfall);
  }
}

TEST_F(MasterRules, TheGapLimitStopsAllWorkers) {
  Master master(problem_, {2, {.gap = 0.1}, {}}, {});
  master.offer({best_, "initial"}, 0);
  master.advance(0);
  EXPECT_EQ(count_of<Stop>(report_bound(master, best_.cost * 89 / 100, 1)), 0);
  EXPECT_EQ(count_of<Stop>(report_bound(master, best_.cost * 92 / 100, 2)), 1);
}

TEST(Gap, OfZeroTellsHugeNeighboursApart) {
  EXPECT_FALSE(within_gap(kMaxSum - 1, kMaxSum, 0));
  EXPECT_TRUE(within_gap(0, 0, 0));
  EXPECT_FALSE(within_gap(kNoTree, kNoTree, 1));
}

TEST_F(MasterRules, TheTimeLimitCountsThisRunAloneAndTheResultAllRuns) {
  State earlier;
  earlier.seconds = 100;
  Master master(problem_, {1, {.seconds = 2}, {}}, earlier);
  EXPECT_EQ(count_of<Stop>(master.advance(1.99)), 0);
  EXPECT_EQ(master.deadline(), 2);
  EXPECT_EQ(count_of<Stop>(master.advance(2)), 1);
  EXPECT_EQ(master.ending(), std::nullopt);
  master.advance(master.deadline());
  EXPECT_EQ(master.ending(), Ending::kLimit);
  EXPECT_EQ(master.state(3).seconds, 103);
}

TEST_F(MasterRules, AResumedRunSendsTheTreeThenTheWarmStartThenTheWork) {
  State saved;
  saved.incumbent = best_;
  saved.warm_start = std::make_shared<const WarmStart>(WarmStart{7});
  saved.announcement = {"price", "small subtrees"};
  Master master(problem_, {2, {}, 60}, saved);
  const Master::Actions actions = master.advance(0);
  ASSERT_GE(actions.orders.size(), 3);
  EXPECT_EQ(std::get<NewTree>(actions.orders[0].message).tree, best_);
  EXPECT_EQ(*std::get<NewWarmStart>(actions.orders[1].message).warm_start, WarmStart{7});
  EXPECT_TRUE(std::holds_alternative<Assignment>(actions.orders[2].message));
  EXPECT_EQ(actions.announcement.value_or(Announcement{}).algorithm, "price");
  EXPECT_EQ(master.state(0).warm_start, saved.warm_start);
}

TEST_F(MasterRules, AWarmStartGoesToAllButItsMaker) {
  Master master(problem_, {3, {}, {}}, {});
  master.advance(0);
  master.receive(1, NewWarmStart{std::make_shared<const WarmStart>()}, 0);
  const Orders orders = master.advance(0).orders;
  ASSERT_EQ(orders.size(), 1);
  EXPECT_TRUE(orders[0].goes_to(0) && orders[0].goes_to(2));
  EXPECT_FALSE(orders[0].goes_to(1));
}

TEST_F(MasterRules, ASilentWorkerDoesNotHoldUpACheckpoint) {
  Master master(problem_, {1, {}, 5}, {});
  master.advance(0);
  EXPECT_FALSE(master.advance(5).save_checkpoint);
  EXPECT_TRUE(master.advance(5 + Master::kGraceSeconds).save_checkpoint);
  EXPECT_EQ(master.state(6).open, std::vector{Prefix{}});
}

TEST_F(MasterRules, AFalseTreeOrAFailureEndsTheRun) {
  Master master(problem_, {1, {}, {}}, {});
  master.advance(0);
  EXPECT_THROW(master.receive(0, NewTree{{best_.parent, best_.cost - 1}, ""}, 0), std::logic_error);
  EXPECT_THROW(master.receive(0, Failure{"bad prefix", true}, 0), InputError);
  report_bound(master, best_.cost + 1, 1);
  EXPECT_THROW(master.receive(0, NewTree{best_, ""}, 1), std::logic_error);
}

TEST_F(MasterRules, TheHistoryStaysShortAndKeepsItsEnds) {
  Master master(problem_, {1, {}, {}}, {});
  master.advance(0);
  for (int second = 1; second <= 5000; ++second) report_bound(master, second, second);
  const std::vector<Milestone> history = master.state(5000).history;
  EXPECT_LE(history.size(), 1000);
  EXPECT_EQ(history.front().bound, 1);
  EXPECT_EQ(history.back().bound, 5000);
  EXPECT_TRUE(std::ranges::is_sorted(history, {}, &Milestone::seconds));
}

}  // namespace
}  // namespace cmst::search
