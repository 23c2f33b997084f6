#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "search/worker.hpp"
#include "simulator/coroutine.hpp"
#include "simulator/network.hpp"
#include "solve/engines.hpp"
#include "solve/stopwatch.hpp"

namespace cmst::simulator {

/// What the threads of one run share.
struct Commons {
  const Problem& problem;
  EngineSettings engine;
  search::WorkerSettings worker_settings;
  Costs costs;
  /// The least time for which a thread runs inside a step before the others get their turns.
  double slice;
  /// How many more waiting threads may assist.
  int free_seats;
  Network network;
};

/// A real worker and engine on a stack of their own, with a clock that moves on by the processor
/// time that they take.
class Thread : private search::Channel {
 public:
  Thread(Commons& commons, int index);
  /// Stops the engine, if it is inside a step.
  ~Thread() override { dismissed_ = true; }

  /// Runs it until another's turn is due. Throws what the engine throws.
  void take_turn() { coroutine_.resume(); }
  /// Takes time from it: for the master, which runs on the same core, or for a shared loop.
  void lend_core(double seconds) { lent_ += seconds; }

  /// Names a thread of the same rank, which helps with shared loops while it has no prefix.
  void team_up(Thread& mate) { team_.push_back(&mate); }

  /// The time spent on its own prefixes and on those of its team, and assisting.
  double searching() const { return searching_; }
  double assisting() const { return assisting_; }

 private:
  class WatchedEngine;

  void send(search::ToMaster message) override;
  std::optional<search::ToWorker> receive() override;
  bool stop_has_come() const override { return dismissed_; }
  void share(int hands, int count, const search::Task& task) override;

  void run();
  void charge();
  void wait_until(double time);
  void start_meter();

  Commons& commons_;
  int index_;
  Core& core_;
  const search::Engine* engine_ = nullptr;

  /// The readings up to which the clock has been charged.
  double processor_ = 0;
  Stopwatch wall_;
  std::int64_t nodes_ = 0;
  double lent_ = 0;
  std::vector<Thread*> team_;
  double helping_until_ = 0;
  /// Inside a step it runs until this time without waiting for the others.
  double horizon_ = 0;

  double searching_ = 0;
  double assisting_ = 0;
  /// One of those two, or null between steps.
  double* account_ = nullptr;
  bool dismissed_ = false;
  Coroutine coroutine_;
};

}  // namespace cmst::simulator
