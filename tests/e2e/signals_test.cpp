// A signal at any rank and in any phase ends with the checkpoint and the results written.

#include <csignal>
#include <thread>

#include "e2e/job.hpp"

namespace cmst::e2e {
namespace {

constexpr int kInterrupted = 75;

class Signal : public Job {
 protected:
  Words solve_words(const Workload& workload, const std::string& algorithm) {
    for (const auto& entry : std::filesystem::directory_iterator(folder_)) {
      if (entry.path().filename().string().starts_with("run.")) remove(entry.path());
    }
    sites_ = instance(workload);
    return Words{"solve", "--algorithm", algorithm} + sites_ +
           Words{"--checkpoint", "run.ckpt", "-o", "run.json", "-o", "run.svg"};
  }

  /// A search that saves often, so that the test can see how far it has come.
  Words watched_search(const std::string& algorithm = "partition") {
    return solve_words(algorithm == "partition" ? kEndless : kHard, algorithm) +
           Words{"--checkpoint-every", "0.1s"};
  }

  /// The result and the checkpoint are both from the stop, and so agree.
  void expect_saved(const Outcome& outcome) const {
    SCOPED_TRACE(testing::Message() << outcome);
    const Result result = verified(sites_, "run.json");
    EXPECT_EQ(result.status, "interrupted");
    EXPECT_NE(read_file(folder_ / "run.svg").find("</svg>"), std::string::npos);
    const Result saved = status("run.ckpt").value();
    EXPECT_EQ(saved.cost, result.cost);
    EXPECT_EQ(saved.nodes, result.nodes);
    EXPECT_EQ(saved.lower_bound, result.lower_bound);
  }

  void expect_clean_stop(Process& job) const {
    const Outcome outcome = job.wait();
    EXPECT_EQ(outcome.exit_code, kInterrupted) << outcome;
    expect_saved(outcome);
  }

  Words sites_;
};

TEST_F(Signal, WithoutALauncher) {
  for (const int signal : {SIGUSR1, SIGUSR2, SIGXCPU, SIGTERM, SIGINT, SIGHUP}) {
    SCOPED_TRACE(strsignal(signal));
    Process job = start(cmst() + watched_search());
    await_checkpoint(job, "run.ckpt", 1);
    kill(job.id(), signal);
    expect_clean_stop(job);
  }
}

TEST_F(Signal, HupUnderNohupLetsTheSearchGoOn) {
  Process job = start(Words{"nohup"} + cmst() + watched_search());
  await_checkpoint(job, "run.ckpt", 1);
  kill(job.id(), SIGHUP);
  // More saves than a stop would make.
  for (int save = 0; save < 4; ++save) {
    await_checkpoint(job, "run.ckpt", status("run.ckpt").value().nodes + 1);
  }
  kill(job.id(), SIGTERM);
  expect_clean_stop(job);
}

TEST_F(Signal, AtOneRank) {
  for (const int signal : {SIGUSR1, SIGTERM, SIGINT}) {
    for (const int rank : {0, 2}) {
      SCOPED_TRACE(testing::Message() << strsignal(signal) << " at rank " << rank);
      Process job = start(cmst(3) + watched_search());
      await_checkpoint(job, "run.ckpt", 1);
      kill(rank_process(job.id(), rank), signal);
      expect_clean_stop(job);
    }
  }
}

TEST_F(Signal, Usr1AtMpirunAgainAndAgain) {
  Process job = start(cmst(2) + watched_search());
  await_checkpoint(job, "run.ckpt", 1);
  for (int repeat = 0; repeat < 3; ++repeat) kill(job.id(), SIGUSR1);
  expect_clean_stop(job);
}

// mpirun passes on TERM, kills the ranks a second later, and gives an exit code of its own.
TEST_F(Signal, TermOrIntAtMpirunLeavesEnoughTime) {
  for (const auto& [signal, algorithm] : {std::pair{SIGTERM, "price"}, {SIGINT, "partition"}}) {
    Process job = start(cmst(3) + watched_search(algorithm));
    await_checkpoint(job, "run.ckpt", 0);
    kill(job.id(), signal);
    expect_saved(job.wait());
  }
}

TEST_F(Signal, AfterAWorkerWasKilled) {
  for (const std::string& algorithm : kExactEngines) {
    SCOPED_TRACE(algorithm);
    Process job = start(cmst(3) + watched_search(algorithm));
    await_checkpoint(job, "run.ckpt", 0);
    kill(rank_process(job.id(), 1), SIGKILL);
    const Outcome outcome = job.wait();
    EXPECT_NE(outcome.exit_code, 0);
    expect_saved(outcome);
  }
}

TEST_F(Signal, WhileAWorkerDoesNotAnswer) {
  Process job = start(cmst(3) + watched_search());
  await_checkpoint(job, "run.ckpt", 1);
  const pid_t worker = rank_process(job.id(), 1);
  kill(worker, SIGSTOP);
  kill(rank_process(job.id(), 0), SIGTERM);
  EXPECT_TRUE(
      eventually([&] { return exists(folder_ / "run.json") && exists(folder_ / "run.svg"); }));
  kill(worker, SIGCONT);
  expect_saved(job.wait());
}

TEST_F(Signal, WhileMpiStarts) {
  for (const int rank : {0, 1}) {
    Process job = start(cmst(2) + solve_words(kHard, "auto"));
    const pid_t process = rank_process(job.id(), rank);
    await_handler(process, SIGUSR1);
    kill(process, SIGUSR1);
    expect_clean_stop(job);
  }
}

// With 2,000 terminals the delays fall in the reading, the starting tree and the root.
TEST_F(Signal, BeforeTheSearch) {
  for (const auto& [algorithm, delay] : {std::pair{"auto", 0.0},
                                         {"auto", 0.3},
                                         {"partition", 0.5},
                                         {"heuristic", 0.5},
                                         {"cut", 1.5}}) {
    SCOPED_TRACE(testing::Message() << algorithm << " after " << delay << " s");
    Process job = start(cmst() + solve_words(kHuge, algorithm) + Words{"--time-limit", "1h"});
    await_handler(job.id(), SIGTERM);
    std::this_thread::sleep_for(Seconds(delay));
    kill(job.id(), SIGTERM);
    expect_clean_stop(job);
  }
}

TEST_F(Signal, ThenTheSameCommandGoesOn) {
  const Words command = watched_search();
  Process first = start(cmst(2) + command);
  await_checkpoint(first, "run.ckpt", 1);
  kill(first.id(), SIGUSR1);
  expect_clean_stop(first);
  const Result before = verified(sites_, "run.json");

  Process second = start(cmst(3) + command);
  await_checkpoint(second, "run.ckpt", before.nodes + 1);
  kill(second.id(), SIGUSR1);
  expect_clean_stop(second);
  const Result after = verified(sites_, "run.json");
  EXPECT_GT(after.seconds, before.seconds);
  EXPECT_GE(after.lower_bound, before.lower_bound);
  EXPECT_LE(after.cost, before.cost);
}

}  // namespace
}  // namespace cmst::e2e
