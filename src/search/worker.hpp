#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "search/messages.hpp"

namespace cmst::search {

/// A worker's line to the master, and to the other threads of its rank.
class Channel {
 public:
  virtual ~Channel() = default;
  virtual void send(ToMaster message) = 0;
  /// The next message, if one has come. Cheap.
  virtual std::optional<ToWorker> receive() = 0;
  /// Whether a Stop has come, even if it waits behind other messages. Cheap.
  virtual bool stop_has_come() const = 0;
  /// Called before each look at the mail, with Engine::elapsed. It may wait for other threads, and
  /// an idle worker may help them. Cheap otherwise.
  virtual void keep_time(double /*elapsed*/, bool /*idle*/) {}
  /// See Host::share.
  virtual void share(int /*hands*/, int count, const Task& task) {
    for (int item = 0; item < count; ++item) task(item, 0);
  }
};

/// Runs an engine for the master. Like the master it has no thread and no clock.
class Worker : private Host {
 public:
  Worker(const Problem& problem, std::unique_ptr<Engine> engine, const WorkerSettings& settings,
         Channel& channel);

  /// Reads the mail, lets the engine take a step, and reports what the master must know.
  /// False if there is nothing to do until more mail comes.
  bool work();
  /// Whether the last report has been sent.
  bool finished() const { return finished_; }

 private:
  Cost cutoff() const override { return std::min(incumbent_.cost, settings_.cutoff); }
  Cost best_cost() const override { return incumbent_.cost; }
  Tree incumbent() const override { return incumbent_; }
  void offer(const Parents& parent, std::string_view source) override {
    offer_layout({parent}, source);
  }
  void offer_layout(const Tree& tree, std::string_view source) override;
  Cost relaxed_cost() const override { return relaxed_.cost; }
  Tree relaxed() const override { return relaxed_; }
  void offer_relaxed(const Tree& tree) override;
  bool stopping() const override;
  int waiting() const override { return assisting_ ? 0 : asked_; }
  int searching() const override { return assisting_ || asked_ > 0 ? 1 : settings_.workers; }
  void sync() override;
  int hands() const override {
    return assisting_ ? 1 : std::min(1 + std::max(asked_, idle_), settings_.threads);
  }
  void share(int count, const Task& task) override { channel_.share(hands(), count, task); }
  std::shared_ptr<const WarmStart> warm_start() const override { return warm_start_; }
  void publish(WarmStart warm_start) override;
  void replace(const std::vector<Prefix>& prefixes) override;
  bool can_replace() const override { return true; }
  bool certifying() const override { return settings_.certifying; }
  void record(std::string_view bytes) override;
  void announce(std::string_view algorithm, std::string_view reason) override;
  void give_up() override;

  void read_mail();
  bool assist();
  void search();
  void heed_gap();
  void heed_work();
  void answer();
  void send_records();
  void send_report(std::vector<Prefix> donated = {}, bool replaces = false);

  const Problem& problem_;
  std::unique_ptr<Engine> engine_;
  WorkerSettings settings_;
  Channel& channel_;

  Tree incumbent_;
  Tree relaxed_;
  std::shared_ptr<const WarmStart> warm_start_;
  /// Assignments wait here while the engine is inside a step.
  std::vector<Assignment> arrived_;
  /// Records wait here for the next message that may rest on them.
  std::string records_;
  std::int64_t assignments_ = 0;
  std::int64_t syncs_ = 0;
  double reported_work_ = 0;
  /// The count of nodes at which a metered worker waits for a new grant.
  std::int64_t allowed_ = 0;
  /// What the standing request asks for, or 0.
  int asked_ = 0;
  /// See RollCall::idle.
  int idle_ = 0;
  /// What the next report owes the master.
  bool report_due_ = false;
  bool list_due_ = false;
  int roll_calls_ = 0;
  bool assisting_ = false;
  bool stopping_ = false;
  bool finished_ = false;
};

}  // namespace cmst::search
