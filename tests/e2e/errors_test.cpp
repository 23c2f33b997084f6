// An error ends the whole job with its exit code and one message, with and without mpirun.

#include <tuple>

#include "e2e/job.hpp"

namespace cmst::e2e {
namespace {

class Error : public Job {
 protected:
  /// The message must hold `telltale`, and come once however many ranks there are.
  void expect_error(const Words& arguments, int exit_code, const std::string& telltale) const {
    const Outcome alone = run(cmst() + arguments);
    const Outcome launched = run(cmst(3) + arguments);
    EXPECT_EQ(alone.exit_code, exit_code) << alone;
    EXPECT_EQ(launched.exit_code, exit_code) << launched;
    const int mentions = occurrences(alone.err, telltale);
    EXPECT_GE(mentions, 1) << alone;
    EXPECT_EQ(occurrences(launched.err, telltale), mentions) << launched;
  }
};

TEST_F(Error, InTheCommandLine) {
  const Words easy = Words{"solve"} + instance(kEasy);
  expect_error({"resolve"}, 2, "resolve");
  expect_error(easy + Words{"--colour"}, 2, "colour");
  expect_error(easy + Words{"--algorithm", "magic"}, 2, "magic");
  expect_error(easy + Words{"--time-limit", "soon"}, 2, "soon");
}

TEST_F(Error, InTheInstance) {
  expect_error({"solve", "absent.csv", "-Q", "3"}, 2, "absent.csv");
  write_file(folder_ / "typo.csv", "label,x,y\nroot,0,0\na,1,1\nb,2,1O\n");
  expect_error({"solve", "typo.csv", "-Q", "3"}, 2, "1O");
  write_file(folder_ / "short.txt", "3\n0 1 2 3\n1 0 4\n");
  expect_error({"solve", "short.txt", "-Q", "3"}, 2, "short.txt");
}

TEST_F(Error, OfADemandAboveTheCapacity) {
  write_file(folder_ / "sites.csv", "label,x,y,demand\nroot,0,0,0\nmill,1,1,2\nsmelter,2,1,9\n");
  expect_error({"solve", "sites.csv", "-Q", "3"}, 3, "smelter");
}

TEST_F(Error, OfATerminalThatCannotReachTheRoot) {
  write_file(folder_ / "edges.csv", "from,to,cost\nroot,a,1\nisle,islet,1\n");
  expect_error({"solve", "edges.csv", "-Q", "3", "--root", "root"}, 3, "isle");
}

// The search would never end, so these must be found before it starts.
TEST_F(Error, InAPathToWrite) {
  const Words endless = Words{"solve"} + instance(kHard);
  expect_error(endless + Words{"-o", "nowhere/tree.json"}, 2, "nowhere");
  expect_error(endless + Words{"-o", "tree.xyz"}, 2, "tree.xyz");
  expect_error(endless + Words{"--checkpoint", "nowhere/run.ckpt"}, 2, "nowhere");
}

TEST_F(Error, InTheStartingTree) {
  write_file(folder_ / "start.csv", "parent,child\nroot,s1\n");
  expect_error(Words{"solve"} + instance(kEasy) + Words{"--initial", "start.csv"}, 2, "start.csv");
}

TEST_F(Error, OfABundleWithoutAName) {
  const auto bundle = public_file("orlib/capmst1.txt");
  if (!bundle) GTEST_SKIP() << "CMST_DATA is not set";
  expect_error({"solve", *bundle, "-Q", "10"}, 2, "te40-3");
}

// Two gates carry six terminals at capacity 3, but five of them lie behind one gate.
TEST_F(Error, OfInfeasibilityThatOnlyTheSearchFinds) {
  write_file(folder_ / "edges.csv",
             "from,to,cost\nroot,a,1\nroot,f,1\na,f,1\na,b,1\nb,c,1\nc,d,1\nd,e,1\nb,e,1\n");
  for (const std::string& algorithm : kExactEngines) {
    const Outcome outcome = run(cmst(2) + Words{"solve", "edges.csv", "-Q", "3", "--root", "root",
                                                "--json", "--algorithm", algorithm});
    ASSERT_EQ(outcome.exit_code, 3) << outcome;
    const Result result(outcome.out);
    EXPECT_EQ(result.status, "infeasible");
    EXPECT_FALSE(result.cost);
  }
}

// Rank 1 starts, but has no memory for the engine's tables.
TEST_F(Error, OfMemoryOnAWorkerEndsTheJobWithAResult) {
  const Words arguments =
      Words{"solve"} + instance({4000, 20, 1, 1}) + Words{"--algorithm", "partition"};
  const Outcome outcome =
      run(cmst(1) + arguments + Words{":", "-np", "1", "prlimit", "--data=120000000"} + cmst() +
          arguments);
  EXPECT_EQ(outcome.exit_code, 0) << outcome;
  EXPECT_EQ(occurrences(outcome.out, "limit"), 1) << outcome;
  EXPECT_EQ(occurrences(outcome.err, "rank 1 ran out of memory"), 1) << outcome;
}

// Each process gets what a foreign launcher would give it: MPICH's Hydra, SLURM's cray_shasta, and
// PALS, which tells no size, so that its rank 0 cannot know.
TEST_F(Error, OfALauncherThatDoesNotMatchTheMpi) {
  const Words arguments = cmst() + Words{"solve", "-o", "run.json"} + instance(kEasy);
  for (const auto& [rank, size, speaker] : {std::tuple{"PMI_RANK", "PMI_SIZE=3", 0},
                                            {"PALS_RANKID", "SLURM_STEP_NUM_TASKS=3", 0},
                                            {"PALS_RANKID", "PALS_DEPTH=1", 1}}) {
    for (int process = speaker; process < 3; ++process) {
      const Outcome outcome =
          run(Words{"env", "OMPI_MCA_btl=self", size, rank + ("=" + std::to_string(process))} +
              arguments);
      const int errors = process == speaker ? 1 : 0;
      EXPECT_EQ(outcome.exit_code, 2 * errors) << outcome;
      EXPECT_EQ(occurrences(outcome.err, "launcher does not match"), errors) << outcome;
      EXPECT_EQ(occurrences(outcome.err, rank), errors) << outcome;
      EXPECT_FALSE(exists(folder_ / "run.json"));
    }
  }
}

TEST_F(Job, OnlyRankZeroSpeaks) {
  const Words arguments = Words{"solve"} + instance(kEasy);
  const Outcome alone = run(cmst() + arguments);
  const Outcome quiet = run(cmst(3) + arguments + Words{"--quiet"});
  EXPECT_GE(occurrences(alone.out, "optimal"), 1) << alone;
  EXPECT_EQ(occurrences(quiet.out, "optimal"), occurrences(alone.out, "optimal")) << quiet;
  EXPECT_EQ(quiet.err, "");
  EXPECT_EQ(occurrences(run(cmst(3) + Words{"solve", "--help"}).out, "--checkpoint-every"), 1);
}

}  // namespace
}  // namespace cmst::e2e
