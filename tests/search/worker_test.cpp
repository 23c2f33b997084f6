#include "search/worker.hpp"

#include <gtest/gtest.h>

#include <utility>

#include "search/master.hpp"
#include "search/toy_engine.hpp"
#include "solve/engines.hpp"
#include "support/small_problems.hpp"

namespace cmst::search {
namespace {

struct SilentMaster : Channel {
  void send(ToMaster /*message*/) override { ++messages; }
  std::optional<ToWorker> receive() override { return std::nullopt; }
  bool stop_has_come() const override { return false; }
  int messages = 0;
};

TEST(Worker, LooksForTreesBeforeItsFirstPrefixOnlyIfItIsNotAlone) {
  const Problem problem = test::corner_problem(1, 8, 3);
  for (const int workers : {1, 2}) {
    const Master master(problem, {workers, {}, {}}, {});
    SilentMaster channel;
    Worker worker(problem, make_engine(problem, {}, 0), master.worker_settings(), channel);
    EXPECT_EQ(worker.work(), workers > 1);
    EXPECT_EQ(channel.messages > 0, workers > 1);
  }
}

TEST(Worker, BreaksOffAssistingForAPrefixAndSaysWhenItIsAwaited) {
  struct Mailbox : SilentMaster {
    std::optional<ToWorker> receive() override { return std::exchange(letter, std::nullopt); }
    std::optional<ToWorker> letter;
  };
  struct Probe : test::ToyEngine {
    using ToyEngine::ToyEngine;
    bool assist(Host& host) override {
      EXPECT_FALSE(host.stopping() || host.awaited());
      EXPECT_EQ(host.searching(), 1);
      mailbox->letter = Assignment{{Prefix{}}, true};
      host.sync();
      EXPECT_TRUE(host.stopping());
      return true;
    }
    void step(Host& host, std::int64_t /*max_nodes*/) override {
      EXPECT_FALSE(host.stopping() || host.awaited());
      EXPECT_EQ(host.searching(), 5);
      mailbox->letter = WorkRequest{};
      host.sync();
      EXPECT_EQ(host.searching(), 1);
      awaited = host.awaited();
    }
    Mailbox* mailbox = nullptr;
    bool awaited = false;
  };
  const Problem problem = test::corner_problem(1, 4, 2);
  test::Visits visits;
  auto engine = std::make_unique<Probe>(problem, false, visits);
  const Probe& probe = *engine;
  Mailbox mailbox;
  engine->mailbox = &mailbox;
  mailbox.letter = WorkRequest{};  // One that was on its way when the worker ran dry.
  Worker worker(problem, std::move(engine), {.workers = 5}, mailbox);
  worker.work();
  worker.work();
  EXPECT_TRUE(probe.awaited);
}

}  // namespace
}  // namespace cmst::search
