// A certificate across kills and changing numbers of ranks.

#include <csignal>

#include "e2e/job.hpp"

namespace cmst::e2e {
namespace {

using Certificate = EngineJob;
INSTANTIATE_TEST_SUITE_P(, Certificate, testing::Values("cut", "price"), EngineJob::name);

TEST_P(Certificate, PassesAfterTenKillsOnChangingNumbersOfRanks) {
  const Words sites = instance(branching_workload(GetParam())) + Words{"--decimals", "0"};
  const Words leg =
      sites + algorithm() +
      Words{"--checkpoint", "run.ckpt", "--checkpoint-every", "0.02s", "--certificate", "run.cert"};
  int unfinished = 0;
  std::int64_t nodes = 0;
  for (const int ranks : {kNoLauncher, 2, kNoLauncher, 3, 1, 2, kNoLauncher, 4, 2, kNoLauncher}) {
    Process job = start(cmst(ranks) + Words{"solve"} + leg);
    std::optional<Result> saved;
    ASSERT_TRUE(eventually([&] {
      saved = status("run.ckpt");
      return saved && (saved->nodes > nodes || saved->status == "optimal");
    })) << job.err();
    for (const pid_t rank : descendants(job.id())) kill(rank, SIGKILL);
    kill(job.id(), SIGKILL);
    job.wait();
    nodes = saved->nodes;
    unfinished += saved->status == "optimal" ? 0 : 1;
  }
  EXPECT_GT(unfinished, 0);
  RecordProperty("unfinished", unfinished);

  const Result end = solve(2, leg);
  ASSERT_EQ(end.status, "optimal");
  ASSERT_EQ(run(cmst() + Words{"export"} + sites + Words{"-o", "run.vrp"}).exit_code, 0);
  const std::string cost = std::to_string(static_cast<std::int64_t>(end.cost.value()));
  const Outcome checked = run({CMST_CHECKER, "run.vrp", "run.cert"});
  EXPECT_EQ(checked.out, "cost " + cost + "\nlower bound " + cost + "\n") << checked;
}

}  // namespace
}  // namespace cmst::e2e
