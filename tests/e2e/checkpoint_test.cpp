// Stopping and resuming, and what can go wrong with the file in between.

#include <sched.h>
#include <sys/mount.h>

#include <csignal>
#include <fstream>

#include "e2e/job.hpp"

namespace cmst::e2e {
namespace {

const Words kSaving{"--checkpoint", "run.ckpt", "--checkpoint-every", "0.1s"};

using Resume = EngineJob;
INSTANTIATE_TEST_SUITE_P(, Resume, testing::ValuesIn(kExactEngines), EngineJob::name);

class Checkpoint : public Job {
 protected:
  Words endless() const { return Words{"solve", "--algorithm", "partition"} + instance(kEndless); }
};

TEST_P(Resume, OnOtherNumbersOfRanksReachesTheOptimum) {
  const Words sites = instance(branching_workload(GetParam()));
  const Result whole = solve(kNoLauncher, sites + algorithm());
  const Words leg = sites + algorithm() + kSaving;

  Result last = solve(kNoLauncher, leg + Words{"--node-limit", "1"});
  ASSERT_EQ(last.status, "limit");
  for (const int ranks : {3, 1, 4}) {
    const std::string limit = std::to_string(whole.nodes / 6 + 1);
    const Result next = solve(ranks, leg + Words{"--node-limit", limit});
    EXPECT_GE(next.nodes, last.nodes);
    EXPECT_GE(next.lower_bound, last.lower_bound);
    EXPECT_LE(next.lower_bound, whole.cost);
    EXPECT_LE(next.cost, last.cost);
    last = next;
  }
  const Result end = solve(2, leg);
  EXPECT_EQ(end.status, "optimal");
  EXPECT_EQ(end.cost, whole.cost);
}

TEST_P(Resume, ForetellsNothingFromTheRootNode) {
  const Outcome first = run(cmst() + Words{"solve", "--node-limit", "1", "--work-limit", "2e8"} +
                            instance(kHard) + algorithm() + kSaving);
  EXPECT_GE(occurrences(first.err, " unknown "), 1) << first;
  const Outcome text = run(cmst() + Words{"status", "run.ckpt"});
  EXPECT_EQ(occurrences(text.out, "no evidence"), 1) << text;
}

TEST_F(Checkpoint, OfAFinishedSearchGivesItsResultWithoutSearching) {
  const Words arguments = instance(kEasy) + Words{"--algorithm", "partition"} + kSaving;
  const Result first = solve(2, arguments);
  EXPECT_EQ(status("run.ckpt").value().status, "optimal");
  for (const int ranks : {kNoLauncher, 3}) {
    const Result again = solve(ranks, arguments);
    EXPECT_EQ(again.status, "optimal");
    EXPECT_EQ(again.nodes, first.nodes);
    EXPECT_EQ(again.edges, first.edges);
  }
}

TEST_F(Checkpoint, OfAnotherSearchIsRefusedAndLeftAlone) {
  const Words partition{"--algorithm", "partition"};
  solve(kNoLauncher, instance(kEasy) + partition + kSaving + Words{"--node-limit", "5"});
  const std::string saved = read_file(folder_ / "run.ckpt");
  Workload roomier = kEasy, other = kEasy;
  ++roomier.capacity;
  ++other.seed;
  for (const auto& [arguments, difference] :
       {std::pair{instance(roomier) + partition, "capacity"},
        {instance(other) + partition, "instance"},
        {instance(kEasy) + Words{"--algorithm", "cut"}, "algorithm"}}) {
    const Outcome outcome = run(cmst(2) + Words{"solve"} + arguments + kSaving);
    EXPECT_EQ(outcome.exit_code, 2) << outcome;
    EXPECT_GE(occurrences(outcome.err, difference), 1) << outcome;
    EXPECT_EQ(read_file(folder_ / "run.ckpt"), saved);
  }
}

TEST_F(Checkpoint, ThatIsDamagedGivesWayToThePreviousOne) {
  const Words sites = instance(kEasy);
  const Words arguments = sites + Words{"--algorithm", "partition"} + kSaving;
  solve(kNoLauncher, arguments + Words{"--node-limit", "5"});
  solve(kNoLauncher, arguments + Words{"--node-limit", "10"});
  resize_file(folder_ / "run.ckpt", file_size(folder_ / "run.ckpt") - 7);
  const Outcome outcome = run(cmst(2) + Words{"solve", "--json"} + arguments);
  ASSERT_EQ(outcome.exit_code, 0) << outcome;
  EXPECT_GE(occurrences(outcome.err, "run.ckpt.prev"), 1) << outcome;
  EXPECT_EQ(Result(outcome.out).cost, optimum(sites));
}

TEST_F(Checkpoint, ThatIsSomeOtherFileIsRefusedAndLeftAlone) {
  write_file(folder_ / "run.ckpt", "my notes\n");
  const Outcome outcome = run(cmst(2) + endless() + kSaving);
  EXPECT_EQ(outcome.exit_code, 2) << outcome;
  EXPECT_EQ(read_file(folder_ / "run.ckpt"), "my notes\n");
}

TEST_F(Checkpoint, ServesOneLiveJobAndIsNotBlockedByADeadOne) {
  const Words command = endless() + kSaving;
  Process first = start(cmst() + command);
  const Result early = await_checkpoint(first, "run.ckpt", 1);

  const Outcome second = run(cmst(2) + command);
  EXPECT_EQ(second.exit_code, 2) << second;
  EXPECT_GE(occurrences(second.err, "run.ckpt"), 1) << second;
  const Result late = await_checkpoint(first, "run.ckpt", early.nodes + 1);

  kill(first.id(), SIGKILL);
  first.wait();
  Process third = start(cmst(2) + command);
  await_checkpoint(third, "run.ckpt", std::max(late.nodes, status("run.ckpt").value().nodes) + 1);
}

// A halted job stands for a dead node whose lock lives on, and then for one that comes back.
TEST_F(Checkpoint, IsTakenOverFromASilentJobWhichThenStops) {
  const Words command = cmst() + endless() + kSaving;
  // The kernel sends HUP to a halted process if the shell that started the tests goes.
  Process first = start(Words{"nohup"} + command);
  await_checkpoint(first, "run.ckpt", 1);
  kill(first.id(), SIGSTOP);
  const auto lock = folder_ / "run.ckpt.lock";
  ASSERT_TRUE(eventually([&] {
    return occurrences(read_file("/proc/" + std::to_string(first.id()) + "/status"), "stopped") > 0;
  }));
  last_write_time(lock, last_write_time(lock) - std::chrono::minutes(1));

  Process second = start(command);
  await_checkpoint(second, "run.ckpt", status("run.ckpt").value().nodes + 1);
  EXPECT_EQ(occurrences(second.err(), "taking over"), 1) << second.err();

  kill(first.id(), SIGCONT);
  const Outcome woken = first.wait();
  EXPECT_EQ(woken.exit_code, 2) << woken;
  EXPECT_EQ(occurrences(woken.err, "has taken over"), 1) << woken;
  EXPECT_EQ(status("run.ckpt").value().status, "running");
  await_checkpoint(second, "run.ckpt", status("run.ckpt").value().nodes + 1);
}

TEST_F(Checkpoint, ShowsWhereARunningSearchStands) {
  Process job = start(cmst(2) + endless() + kSaving);
  Result last = await_checkpoint(job, "run.ckpt", 1);
  const std::int64_t nodes = last.nodes;
  // Many readings, so that some fall between the renames of a save.
  for (int reading = 0; reading < 40; ++reading) {
    const auto now = status("run.ckpt");
    ASSERT_TRUE(now) << run(cmst() + Words{"status", "run.ckpt"});
    EXPECT_LT(now->lower_bound, now->cost);
    EXPECT_GE(now->lower_bound, last.lower_bound);
    EXPECT_GE(now->nodes, last.nodes);
    last = *now;
  }
  await_checkpoint(job, "run.ckpt", nodes + 1);
  const Outcome text = run(cmst() + Words{"status", "run.ckpt"});
  for (const char* word : {"ound", "xplored", "prefixes", "rough"}) {
    EXPECT_GE(occurrences(text.out, word), 1) << word << " is not in: " << text;
  }
}

TEST_F(Checkpoint, OnADiskThatFillsKeepsTheLastGoodFileWhileTheSearchGoesOn) {
  const auto disk = folder_ / "disk";
  create_directory(disk);
  if (unshare(CLONE_NEWNS) != 0 ||
      mount(nullptr, "/", nullptr, MS_REC | MS_PRIVATE, nullptr) != 0 ||
      mount("tmpfs", disk.c_str(), "tmpfs", 0, "size=4m") != 0) {
    GTEST_SKIP() << "mounting a small disk needs root";
  }
  const std::unique_ptr<const char, int (*)(const char*)> mounted(
      disk.c_str(), [](const char* path) { return umount2(path, MNT_DETACH); });

  Process job = start(cmst(2) + endless() +
                      Words{"--checkpoint", "disk/run.ckpt", "--checkpoint-every", "0.1s"});
  await_checkpoint(job, "disk/run.ckpt", 1);
  ASSERT_TRUE(eventually([&] {
    std::ofstream(disk / "ballast", std::ios::app) << std::string(4 << 20, 'x');
    return occurrences(job.err(), strerror(ENOSPC)) > 0;
  })) << job.err();
  const Result kept = status("disk/run.ckpt").value();
  EXPECT_GE(kept.nodes, 1);

  remove(disk / "ballast");
  await_checkpoint(job, "disk/run.ckpt", kept.nodes + 1);
}

}  // namespace
}  // namespace cmst::e2e
