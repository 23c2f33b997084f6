// The files in slurm/, against a real SLURM that each test starts for itself.

#include <algorithm>
#include <csignal>

#include "e2e/job.hpp"

namespace cmst::e2e {
namespace {

const std::string kLocalSlurm = CMST_SOURCE_DIR "/scripts/local-slurm.sh";
const std::string kSubmit = CMST_SOURCE_DIR "/slurm/cmst-submit";
const std::string kTable = CMST_SOURCE_DIR "/slurm/te41-table.sh";
/// A folder whose name would break careless quoting, and SLURM's patterns for file names.
const std::string kOdd = "Søren's \"farm\" $(touch oops) 100%j, *";
/// With the weak penalty the search lasts long enough to be caught in the middle.
constexpr Workload kSlow{24, 6, 1, 1};
const Words kWeakPartition{"--penalty", "classic", "--checkpoint-every", "0.02s"};
const Words kRankOnEachNode{"--nodes", "2"};
const Words kMpirun{"--launcher", "mpirun"};
/// Each run of the endless search says this once.
const std::string kHeading = "capacity 5, 2 ranks";

class Slurm : public Job {
 protected:
  void SetUp() override {
    if (run({"unshare", "--net", "--uts", "--pid", "--fork", "--mount-proc", "true"}).exit_code !=
        0) {
      GTEST_SKIP() << "SLURM needs root, for namespaces";
    }
    if (run({"sh", "-c", "PATH=$PATH:/usr/sbin command -v slurmctld"}).exit_code != 0) {
      GTEST_SKIP() << "SLURM is not installed";
    }
    permissions(folder_, std::filesystem::perms(0755));
    create_directory(folder_ / kOdd);
    setenv("CMST", CMST_PROGRAM, 1);
    setenv("OMPI_MCA_hwloc_base_binding_policy", "none", 1);
    const Outcome outcome = run({kLocalSlurm, "start", "slurm"});
    ASSERT_EQ(outcome.exit_code, 0) << outcome;
  }

  void TearDown() override {
    if (HasFailure()) std::cout << log() << read_file(folder_ / "slurm/slurmctld.log");
    if (exists(folder_ / "slurm")) run({kLocalSlurm, "stop", "slurm"});
  }

  std::string cluster(const Words& command) const {
    const Outcome outcome = run(Words{kLocalSlurm, "run", "slurm"} + command);
    EXPECT_EQ(outcome.exit_code, 0) << outcome;
    return outcome.out;
  }

  /// Submits the workload from the odd folder. The first job of a new SLURM is job 1.
  void submit(const Workload& workload, const Words& options, const Words& solve_options) const {
    write_file(folder_ / kOdd / "my sites.csv", workload.csv());
    cluster(Words{"env", "--chdir", kOdd, kSubmit, "my sites.csv", "--prefix", "run", "-Q",
                  std::to_string(workload.capacity)} +
            options + Words{"--", "--decimals", "0"} + solve_options);
  }

  std::string log() const { return read_file(folder_ / kOdd / "run.log"); }
  bool has_logged(const Words& any) const {
    const std::string all = log();
    return std::ranges::any_of(any, [&](const auto& text) { return occurrences(all, text) > 0; });
  }
  /// Waits for the text, but not beyond the job's end.
  bool logs(const std::string& text) const {
    const Words awaited{text, "not requeued", "job: finished", "the same command resumes"};
    return eventually([&] { return has_logged(awaited); }) && has_logged({text});
  }

  /// Waits for an empty queue, and returns what SLURM knows of its jobs.
  std::string await_end() const {
    EXPECT_TRUE(eventually([&] { return cluster({"squeue", "--noheader"}).empty(); }));
    return cluster({"scontrol", "show", "job"});
  }

  /// The cmst processes that this SLURM runs: those that have its configuration.
  std::vector<pid_t> ranks() const {
    const std::string solving = std::string(CMST_PROGRAM) + '\0' + "solve";
    std::vector<pid_t> found;
    for (const auto& entry : std::filesystem::directory_iterator("/proc")) {
      if (read_file(entry.path() / "cmdline").starts_with(solving) &&
          occurrences(read_file(entry.path() / "environ"), folder_ / "slurm/slurm.conf") > 0) {
        found.push_back(std::atoi(entry.path().filename().c_str()));
      }
    }
    return found;
  }

  /// Submits a search whose first run halts once it has saved some work, and returns its ranks.
  /// A child of each rank halts it: a busy machine may not let the test run before the proof.
  std::vector<pid_t> start_frozen(const Words& options) const {
    write_file(folder_ / "halting",
               "#!/bin/sh\n"
               "if [ \"$1\" = solve ] && [ ! -e run.ckpt.prev ]; then\n"
               "  (until [ -e run.ckpt.prev ]; do sleep 0.01; done; kill -STOP $$) &\n"
               "fi\n"
               "exec \"$HALTING_PROGRAM\" \"$@\"\n");
    permissions(folder_ / "halting", std::filesystem::perms(0755));
    setenv("HALTING_PROGRAM", CMST_PROGRAM, 1);
    setenv("CMST", (folder_ / "halting").c_str(), 1);
    submit(kSlow, options + Words{"--no-check"}, kWeakPartition);
    const auto halted = [](pid_t rank) {
      return occurrences(read_file("/proc/" + std::to_string(rank) + "/status"), "stopped") > 0;
    };
    std::vector<pid_t> frozen;
    EXPECT_TRUE(eventually(
        [&] { return (frozen = ranks()).size() == 2 && std::ranges::all_of(frozen, halted); }));
    return frozen;
  }

  void expect_optimum_after_restart() const {
    const std::string job = await_end();
    EXPECT_EQ(occurrences(job, "JobState=COMPLETED"), 1) << job;
    EXPECT_EQ(occurrences(job, "Restarts=0 "), 0) << job;
    for (const char* line :
         {"run 1 of job 1", "requeuing", "run 2 of job 1", "resuming", "finished"}) {
      EXPECT_GE(occurrences(log(), line), 1) << line;
    }
    const Words sites = instance(kSlow);
    const Result result = verified(sites, kOdd + "/run.json");
    EXPECT_EQ(result.status, "optimal");
    EXPECT_EQ(result.cost, optimum(sites));
    EXPECT_FALSE(exists(folder_ / kOdd / "oops"));
  }

  void warn_and_resume(const Words& options, const std::function<void()>& warn) const {
    const std::vector<pid_t> frozen = start_frozen(options);
    warn();
    ASSERT_TRUE(logs("the time limit is near"));
    // The warning must have reached the ranks before they may run to the end.
    for (const pid_t rank : frozen) await_pending(rank, SIGUSR1);
    for (const pid_t rank : frozen) kill(rank, SIGCONT);
    expect_optimum_after_restart();
  }

  /// Submits a search without end, and returns once it has saved some work.
  void start_endless(const Words& options) const {
    submit(kEndless, options, {"--algorithm", "partition", "--checkpoint-every", "0.1s"});
    ASSERT_TRUE(eventually([&] { return saved_nodes() > 0; }));
    // What the launcher has not yet passed on would be lost with its node.
    ASSERT_TRUE(logs(kHeading));
  }

  std::int64_t saved_nodes() const {
    const auto saved = status(kOdd + "/run.ckpt");
    return saved ? saved->nodes : 0;
  }

  /// The second run goes on from the checkpoint, and the log gives one of these reasons for it.
  void expect_resumed(const Words& reasons) const {
    ASSERT_TRUE(logs("resuming"));
    const std::int64_t nodes = saved_nodes();
    EXPECT_TRUE(eventually([&] { return saved_nodes() > nodes; }));
    EXPECT_TRUE(has_logged(reasons)) << reasons.front();
    EXPECT_TRUE(eventually([&] { return occurrences(log(), kHeading) >= 2; }));
    EXPECT_EQ(occurrences(log(), kHeading), 2);
  }

  void expect_cancellable() const {
    cluster({"scancel", "1"});
    EXPECT_EQ(occurrences(await_end(), "JobState=CANCELLED"), 1);
  }

  void preempt() const {
    cluster({"sbatch", "--partition=urgent", "--nodes=2", "--exclusive", "--wrap=true"});
  }

  void reboot(const std::string& node) const {
    const Outcome outcome = run({kLocalSlurm, "reboot", "slurm", node});
    ASSERT_EQ(outcome.exit_code, 0) << outcome;
  }

  void warn_by_hand() const { cluster({"scancel", "--batch", "--signal=USR1", "1"}); }
};

// SLURM looks at its time limits every 30 s. Two minutes is within the job script's warning time.
TEST_F(Slurm, WarnsOfTheTimeLimitAndTheJobResumesUnderSrun) {
  warn_and_resume({"--time", "2"}, [] {});
  // A slow second run is warned too.
  EXPECT_TRUE(has_logged({"may call an error but is none"}));
}

TEST_F(Slurm, AWarnedJobResumesUnderMpirun) {
  warn_and_resume(kMpirun, [&] { warn_by_hand(); });
}

TEST_F(Slurm, AJobResumesAfterARankWasKilled) {
  const std::vector<pid_t> frozen = start_frozen({});
  ASSERT_EQ(frozen.size(), 2U);
  kill(frozen[1], SIGKILL);
  kill(frozen[0], SIGCONT);
  expect_optimum_after_restart();
}

TEST_F(Slurm, AWarnedJobResumesUnderOpenMpi5) {
  const char* const home = std::getenv("CMST_OPEN_MPI_5");
  if (home == nullptr) GTEST_SKIP() << "CMST_OPEN_MPI_5 is not set";
  // The two versions have one binary interface, so the program needs no second build.
  setenv("LD_LIBRARY_PATH", (home + std::string("/lib")).c_str(), 1);
  start_endless({"--launcher", home + std::string("/bin/mpirun")});
  unsetenv("LD_LIBRARY_PATH");
  warn_by_hand();
  expect_resumed({"saved and stopped"});
}

TEST_F(Slurm, AJobResumesAfterARankAloneOnItsNodeWasKilled) {
  start_endless(kRankOnEachNode);
  for (const pid_t rank : ranks()) {
    const std::string variables = read_file("/proc/" + std::to_string(rank) + "/environ");
    if (occurrences(variables, "SLURM_PROCID=1") > 0) kill(rank, SIGKILL);
  }
  expect_resumed({"returned 137"});
}

TEST_F(Slurm, AJobResumesAfterANodeWasLostUnderMpirun) {
  // With --no-kill, SLURM does not requeue the job before its script has had to.
  start_endless(kRankOnEachNode + kMpirun + Words{"--no-kill"});
  reboot("node2");
  expect_resumed({"lost"});
}

TEST_F(Slurm, AJobResumesAfterANodeWasLostUnderSrun) {
  start_endless(kRankOnEachNode);
  reboot("node2");
  // SLURM kills a script whose srun waits too long for the dead node.
  expect_resumed({"a node", "run 1 was cut off"});
}

TEST_F(Slurm, AJobResumesAfterItsFirstNodeWasLostWithItsLock) {
  start_endless(kRankOnEachNode);
  reboot("node1");
  expect_resumed({"run 1 was cut off"});
}

TEST_F(Slurm, AJobResumesAfterPreemptionWithAGraceTimeUnderMpirun) {
  start_endless(kRankOnEachNode + kMpirun);
  preempt();
  // The second is for a save that outlasts the grace time.
  expect_resumed({"preempted", "as after preemption"});
  expect_cancellable();
}

TEST_F(Slurm, AJobResumesAfterPreemptionByCancelling) {
  start_endless({"--partition", "spot"});
  preempt();
  expect_resumed({"preempted"});
  expect_cancellable();
}

TEST_F(Slurm, AJobHasTheSizeAskedForAndNeedsNoEnvironment) {
  // As a module's would be, this mpirun is on the PATH of the submitting shell only.
  const std::string path = std::getenv("PATH");
  write_file(
      folder_ / "mpirun",
      "#!/bin/sh\nexec mpirun --allow-run-as-root --bind-to none --mca oob_tcp_if_include lo "
      "--mca btl self,vader \"$@\"\n");
  permissions(folder_ / "mpirun", std::filesystem::perms(0755));
  setenv("PATH", (folder_.string() + ":" + path).c_str(), 1);
  for (const char* launcher : {"srun", "mpirun"}) {
    submit(kEasy,
           {"--launcher", launcher, "--export=NONE", "--nodes", "1", "--ntasks-per-node", "3"}, {});
    await_end();
    const Result result = verified(instance(kEasy), kOdd + "/run.json");
    EXPECT_EQ(result.status, "optimal");
    EXPECT_EQ(result.ranks, 3);
    for (const char* file : {"run.json", "run.ckpt"}) remove(folder_ / kOdd / file);
  }
  setenv("PATH", path.c_str(), 1);
}

TEST_F(Slurm, AJobMayHaveOneRankOfSeveralThreadsOnEachNode) {
  submit(kEasy, {"--nodes", "2", "--threads", "2"}, {});
  const std::string job = await_end();
  EXPECT_EQ(occurrences(job, "NumTasks=2 CPUs/Task=2"), 1) << job;
  EXPECT_EQ(occurrences(log(), "2 ranks of 2 threads"), 2);
  EXPECT_EQ(verified(instance(kEasy), kOdd + "/run.json").status, "optimal");
}

// With pmi2 this Open MPI aborts as it starts, and with none cmst does not start it.
TEST_F(Slurm, AJobWhoseLauncherDoesNotMatchSaysSoOnceAndEnds) {
  for (const char* type : {"none", "pmi2"}) {
    setenv("SLURM_MPI_TYPE", type, 1);
    submit(kEasy, {}, {});
    unsetenv("SLURM_MPI_TYPE");
    await_end();
    EXPECT_EQ(occurrences(log(), "match the MPI that cmst was built with"), 1) << type;
    EXPECT_FALSE(exists(folder_ / kOdd / "run.ckpt"));
    remove(folder_ / kOdd / "run.log");
  }
  EXPECT_EQ(occurrences(await_end(), " ExitCode=2:0"), 2);
}

TEST_F(Slurm, TasksThatRunScriptsMayEachSearchAlone) {
  const std::string out =
      cluster(Words{"srun", "--ntasks=2", "--mpi=none", "sh", "-c", "\"$@\"; exit", "sh"} + cmst() +
              Words{"solve", "--json"} + instance(kEasy));
  EXPECT_EQ(occurrences(out, "\"optimal\""), 2) << out;
}

TEST_F(Slurm, ACancelledJobSavesAndStaysCancelled) {
  submit(kEndless, {}, {"--algorithm", "partition", "--checkpoint-every", "0.1s"});
  ASSERT_TRUE(eventually([&] { return status(kOdd + "/run.ckpt").has_value(); }));
  cluster({"scancel", "1"});
  const std::string job = await_end();
  EXPECT_EQ(occurrences(job, "JobState=CANCELLED"), 1) << job;
  EXPECT_EQ(occurrences(job, "Restarts=0 "), 1) << job;
  EXPECT_EQ(verified(instance(kEndless), kOdd + "/run.json").status, "interrupted");
}

TEST_F(Slurm, AJobWithAnErrorIsNotRequeued) {
  submit(kEasy, {"--no-check"}, {"--algorithm", "magic"});
  await_end();
  submit({20, 5, 100, 1}, kMpirun, {});
  const std::string jobs = await_end();
  EXPECT_EQ(occurrences(jobs, "JobState=FAILED"), 2) << jobs;
  EXPECT_EQ(occurrences(jobs, "Restarts=0 "), 2) << jobs;
  EXPECT_EQ(occurrences(jobs, " ExitCode=2:0"), 1) << jobs;
  EXPECT_EQ(occurrences(jobs, " ExitCode=3:0"), 1) << jobs;
}

TEST_F(Slurm, AJobThatIsAlwaysKilledGivesUp) {
  write_file(folder_ / "doomed", "#!/bin/sh\nkill -KILL $$\n");
  permissions(folder_ / "doomed", std::filesystem::perms(0755));
  setenv("CMST", (folder_ / "doomed").c_str(), 1);
  submit(kEasy, {}, {});
  const std::string job = await_end();
  EXPECT_EQ(occurrences(job, "JobState=FAILED"), 1) << job;
  EXPECT_EQ(occurrences(job, "Restarts=2 "), 1) << job;
  EXPECT_EQ(occurrences(log(), "made no progress"), 1);
}

// The last task has the array's own id, and must requeue only itself.
TEST_F(Slurm, ATaskOfAnArrayRequeuesAlone) {
  write_file(folder_ / "sites1.csv", kEndless.csv());
  write_file(folder_ / "sites2.csv", kEndless.csv());
  cluster({kSubmit, "sites{task}.csv", "-Q", "5", "--array=1-2", "--tasks", "1", "--",
           "--algorithm", "partition", "--checkpoint-every", "0.5s"});
  ASSERT_TRUE(eventually([&] { return status("sites1-Q5.ckpt") && status("sites2-Q5.ckpt"); }));
  cluster({"scancel", "--batch", "--signal=USR1", "1_2"});
  const auto task = [&](const char* id) { return cluster({"scontrol", "show", "job", id}); };
  EXPECT_TRUE(eventually([&] { return occurrences(task("1_2"), "Restarts=1 ") == 1; }));
  EXPECT_EQ(occurrences(task("1_1"), "Restarts=0 "), 1);
  EXPECT_EQ(occurrences(task("1_1"), "JobState=RUNNING"), 1);
}

TEST_F(Slurm, RunsThePapersTableAsAnArray) {
  const auto bundle = public_file("orlib/capmst1.txt");
  if (!bundle) GTEST_SKIP() << "CMST_DATA is not set";
  cluster({kTable, *bundle, "--", "--node-limit", "10000"});
  EXPECT_EQ(occurrences(await_end(), "JobState=COMPLETED"), 5);
  int task = 0;
  for (const double cost : {596, 573, 568, 596, 572}) {
    const std::string name = "te41-" + std::to_string(++task);
    const Result result = verified({*bundle, "--name", name, "-Q", "10"}, name + "-Q10.json");
    EXPECT_EQ(result.algorithm, "partition");
    EXPECT_LE(result.lower_bound, cost);
    EXPECT_GE(result.cost, cost);
    EXPECT_EQ(occurrences(read_file(folder_ / (name + "-Q10.log")), "finished"), 1);
  }
}

TEST_F(Slurm, AListIsOneArrayWhoseTasksRequeueAlone) {
  const std::filesystem::path here = folder_ / kOdd;
  write_file(here / "my sites.csv", kSlow.csv());
  write_file(here / "cases.csv",
             "file,penalty\nmy sites.csv,classic\nmy sites.csv,\nabsent.csv,\n");
  // It keeps the first run from starting until the test has warned its job.
  write_file(folder_ / "slow start",
             "#!/bin/sh\n"
             "if [ \"$2 $SLURM_ARRAY_TASK_ID ${SLURM_RESTART_COUNT:-0}\" = '--run 1 0' ]; then\n"
             "  touch started; exec sleep 60\n"
             "fi\n"
             "exec \"$REAL_PROGRAM\" \"$@\"\n");
  permissions(folder_ / "slow start", std::filesystem::perms(0755));
  setenv("REAL_PROGRAM", CMST_PROGRAM, 1);
  setenv("CMST", (folder_ / "slow start").c_str(), 1);
  const Words submit = Words{"env", "--chdir", kOdd, kSubmit, "cases.csv", "--table", "table.csv"} +
                       Words{"-Q", std::to_string(kSlow.capacity), "--", "--decimals", "0"};
  const auto standings = [&] { return run({CMST_PROGRAM, "status", here / "table.csv"}).out; };
  cluster(submit);
  ASSERT_TRUE(eventually([&] {
    return exists(here / "started") &&
           occurrences(standings(), "1 error, 1 optimal, 1 waiting") > 0;
  })) << standings();
  cluster({"scancel", "--batch", "--signal=USR1", "1_1"});

  const std::string jobs = await_end();
  EXPECT_EQ(occurrences(jobs, "JobState=COMPLETED"), 2) << jobs;
  EXPECT_EQ(occurrences(jobs, "Restarts=1 "), 1) << jobs;
  const std::string table = read_file(here / "table.csv");
  const std::string cost = std::to_string(static_cast<int>(optimum(instance(kSlow))));
  EXPECT_EQ(occurrences(table, ",optimal," + cost + ","), 2) << table;
  EXPECT_EQ(occurrences(table, ",partition,2,"), 1) << table;
  EXPECT_EQ(cluster(submit), "");
  EXPECT_FALSE(exists(here / "oops"));
}

}  // namespace
}  // namespace cmst::e2e
