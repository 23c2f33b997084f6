// A certificate across kills and changing numbers of ranks.

#include <csignal>

#include "e2e/job.hpp"

namespace cmst::e2e {
namespace {

class Certificate : public EngineJob {
 protected:
  Words leg(const Words& sites) const {
    return sites + algorithm() + Words{"--checkpoint", "run.ckpt",      "--checkpoint-every",
                                       "0.02s",        "--certificate", "run.cert"};
  }

  /// Each run is killed once it has saved some progress, unless the search has ended by then.
  void kill_runs(const Words& sites, const std::vector<int>& numbers_of_ranks) {
    for (const int ranks : numbers_of_ranks) {
      const double before = status("run.ckpt").value().seconds;
      Process job = start(cmst(ranks) + Words{"solve"} + leg(sites));
      ASSERT_TRUE(eventually([&] {
        const std::optional<Result> saved = status("run.ckpt");
        return saved && (saved->seconds > before + 0.02 || saved->status == "optimal");
      })) << job.err();
      for (const pid_t rank : descendants(job.id())) kill(rank, SIGKILL);
      kill(job.id(), SIGKILL);
      job.wait();
    }
  }

  void expect_certified(const Words& sites, const Result& end) {
    ASSERT_EQ(run(cmst() + Words{"export"} + sites + Words{"-o", "run.vrp"}).exit_code, 0);
    const auto whole = [](double cost) { return std::to_string(static_cast<std::int64_t>(cost)); };
    const Outcome checked = run({CMST_CHECKER, "run.vrp", "run.cert"});
    EXPECT_EQ(checked.out, "cost " + whole(end.cost.value()) + "\nlower bound " +
                               whole(end.lower_bound.value()) + "\n")
        << checked;
  }
};
INSTANTIATE_TEST_SUITE_P(, Certificate, testing::Values("cut", "price"), EngineJob::name);

TEST_P(Certificate, PassesAfterTenKillsOnChangingNumbersOfRanks) {
  const Words sites = instance(branching_workload(GetParam())) + Words{"--decimals", "0"};
  ASSERT_EQ(solve(kNoLauncher, leg(sites) + Words{"--node-limit", "1"}).status, "limit");
  kill_runs(sites, {kNoLauncher, 2, kNoLauncher, 3, 1, 2, kNoLauncher, 4, 2, kNoLauncher});
  const Result end = solve(2, leg(sites));
  ASSERT_EQ(end.status, "optimal");
  expect_certified(sites, end);
}

// How many of those kills come before the end depends on the machine. Here all do.
TEST_P(Certificate, ProvesTheBoundOfAnOpenSearchThatWasKilled) {
  const Words sites = instance(kHard) + Words{"--decimals", "0"};
  const Words briefly = leg(sites) + Words{"--work-limit", "2e8"};
  ASSERT_EQ(solve(kNoLauncher, briefly).status, "limit");
  kill_runs(sites, {kNoLauncher, 2, kNoLauncher});
  const Result end = solve(kNoLauncher, briefly);
  ASSERT_EQ(end.status, "limit");
  expect_certified(sites, end);
}

}  // namespace
}  // namespace cmst::e2e
