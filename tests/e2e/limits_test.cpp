// A run that a limit stops gives a tree and a valid bound, and never claims a proof.

#include "e2e/job.hpp"

namespace cmst::e2e {
namespace {

/// For starting, reading and writing on a busy machine. A phase that ignores the limit takes
/// longer.
constexpr double kSlackSeconds = 8;

using Limit = EngineJob;
using TimeLimit = EngineJob;
INSTANTIATE_TEST_SUITE_P(, Limit, testing::ValuesIn(kExactEngines), EngineJob::name);
INSTANTIATE_TEST_SUITE_P(, TimeLimit, testing::ValuesIn(kAllAlgorithms), EngineJob::name);

TEST_P(Limit, OnNodesGivesABoundBelowTheOptimum) {
  const Words sites = instance(branching_workload(GetParam()));
  const Result whole = solve(kNoLauncher, sites + algorithm());
  for (const int ranks : {kNoLauncher, 3}) {
    for (const std::int64_t limit : {std::int64_t{1}, whole.nodes / 10 + 1}) {
      SCOPED_TRACE(testing::Message() << ranks << " ranks, " << limit << " nodes");
      solve(ranks,
            sites + algorithm() + Words{"--node-limit", std::to_string(limit), "-o", "tree.json"});
      const Result result = verified(sites, "tree.json");
      EXPECT_EQ(result.status, "limit");
      EXPECT_LE(result.lower_bound.value(), whole.cost);
      EXPECT_GE(result.cost.value(), whole.cost);
      EXPECT_GT(result.gap, 0.0);
    }
  }
}

TEST_P(Limit, OnTheGapStopsWithinIt) {
  const Words sites = instance(branching_workload(GetParam()));
  solve(2, sites + algorithm() + Words{"--gap", "20", "-o", "tree.json"});
  const Result result = verified(sites, "tree.json");
  EXPECT_LE(result.gap.value(), 0.2);
  EXPECT_LE(result.lower_bound.value(), optimum(sites));
}

TEST_F(Job, TheGapEndsALongRootInOneProcessToo) {
  const Result result =
      solve(kNoLauncher, instance(kHuge) + Words{"--gap", "40", "--time-limit", "60"});
  EXPECT_LE(result.gap.value(), 0.4);
  EXPECT_EQ(result.nodes, 0);
  EXPECT_LT(result.seconds, 60) << "the time limit ended it";
}

// The limits fall in the reading, the starting tree, the root and the search.
TEST_P(TimeLimit, IsKeptInEveryPhase) {
  struct Case {
    Workload workload;
    int ranks;
    double limit;
  };
  for (const auto& [workload, ranks, limit] :
       {Case{kHuge, kNoLauncher, 0.001}, Case{kHuge, 2, 1.5}, Case{kHard, kNoLauncher, 0.05},
        Case{kHard, 2, 1.5}}) {
    SCOPED_TRACE(testing::Message() << workload.terminals << " terminals, " << limit << " s");
    const Words sites = instance(workload);
    const Outcome outcome = run(cmst(ranks) + Words{"solve"} + sites + algorithm() +
                                Words{"--time-limit", std::to_string(limit), "-o", "tree.json"});
    ASSERT_EQ(outcome.exit_code, 0) << outcome;
    EXPECT_LT(outcome.seconds, limit + kSlackSeconds);
    const Result result = verified(sites, "tree.json");
    EXPECT_EQ(result.status, "limit");
    EXPECT_TRUE(result.cost) << "a complete graph always has a tree to return";
  }
}

TEST_F(Job, TheHeuristicAloneGivesAValidBound) {
  const Words sites = instance(branching_workload("partition"));
  const double cost = optimum(sites);
  solve(2, sites + Words{"--algorithm", "heuristic", "-o", "tree.json"});
  const Result result = verified(sites, "tree.json");
  EXPECT_GT(result.lower_bound, 0.0);
  EXPECT_LE(result.lower_bound, cost);
  EXPECT_GE(result.cost, cost);
}

}  // namespace
}  // namespace cmst::e2e
