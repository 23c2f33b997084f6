// Rules from the command line to other ranks, through a checkpoint and back through verify.

#include "e2e/job.hpp"

namespace cmst::e2e {
namespace {

class Rules : public Job {
 protected:
  Rules() {
    std::string sites = "name,type,x,y,max_load\nN,substation,0,900,5\nS,substation,0,0,\n";
    for (int i = 0; i < 12; ++i) {
      sites += "T" + std::to_string(i) + ",turbine," +
               std::to_string(300 + 350 * (i % 4) + 17 * i) + "," +
               std::to_string(420 * (i / 4) + 31 * (i * i % 5)) + ",\n";
    }
    write_file(folder_ / "farm.csv", sites);
    write_file(folder_ / "cables.csv", "capacity,price\n2,3\n4,4.5\n");
    write_file(folder_ / "zones.csv",
               "zone,kind,x,y\nr,obstacle,100,-50\nr,obstacle,200,-50\nr,obstacle,150,300\n");
  }

  const Words farm_{
      "farm.csv",    "--cables", "cables.csv",   "--zones", "zones.csv",     "--no-crossings",
      "--clearance", "20",       "--max-degree", "2",       "--max-feeders", "2"};
};

TEST_F(Rules, HoldOnTwoRanksAndAcrossACheckpoint) {
  const Words saving{"--checkpoint", "run.ckpt"};
  solve(kNoLauncher, farm_ + saving + Words{"--node-limit", "1"});
  const Outcome other = run(cmst() + Words{"solve"} + farm_ + saving + Words{"--max-feeders", "3"});
  EXPECT_EQ(other.exit_code, 2) << other;
  EXPECT_EQ(occurrences(other.err, "rules"), 1) << other;

  const double best = optimum(farm_);
  EXPECT_EQ(solve(2, farm_).cost, best);
  EXPECT_EQ(solve(2, farm_ + saving + Words{"-o", "end.json"}).status, "optimal");
  EXPECT_EQ(verified(farm_, "end.json").cost, best);
  EXPECT_EQ(solve(kNoLauncher, farm_ + Words{"--initial", "end.json"}).cost, best);
}

TEST_F(Rules, ThatCannotBeMetOrHonouredAreNamed) {
  const auto expect = [&](const Words& more, int code, const std::string& cause) {
    const Outcome outcome = run(cmst() + Words{"solve"} + farm_ + more);
    EXPECT_EQ(outcome.exit_code, code) << outcome;
    EXPECT_EQ(occurrences(outcome.err, cause), 1) << outcome;
  };
  expect({"--max-feeders", "1"}, 3, "too few feeders");
  expect({"--algorithm", "partition"}, 2, "max-degree or no-crossings");
  expect({"--algorithm", "cut"}, 2, "cannot honour cables or max-load;");
}

}  // namespace
}  // namespace cmst::e2e
