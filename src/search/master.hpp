#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "search/dispatcher.hpp"

namespace cmst::search {

inline constexpr double kNever = std::numeric_limits<double>::infinity();

/// What ends a run before the proof. Each counts for this run alone.
struct Limits {
  double seconds = kNever;
  std::int64_t nodes = kNoNodeLimit;
  /// A fraction of the best cost.
  double gap = 0;
  /// The run stops once a tree costs this or less.
  Cost target = kNoTarget;
  /// Counted work, summed over the workers; see kWorkPerSecond.
  double work = kNever;
};

/// Where the search stands, earlier runs included.
struct Standing {
  double seconds = 0;
  std::int64_t nodes = 0;
  /// The sum of all unfinished work, with the global lower bound.
  Outlook open;
  Cost cost = kNoTree;
  int busy = 0;
  int workers = 0;
  /// Who found the best tree, if it is new since the last standing; else empty.
  std::string source;
};

/// The master as a state machine: messages and the time go in, messages come out. It has no clock,
/// thread, file or network, so tests and the simulator drive the very code that runs under MPI.
/// Times are seconds since this run began.
class Master {
 public:
  struct Settings {
    int workers = 1;
    Limits limits;
    /// Whether state() must hold the open prefixes, and how often it is to be saved.
    std::optional<double> checkpoint_every;
    /// Takes the workers' records for a certificate as they come; empty if none is wanted.
    std::function<void(std::string_view)> keep_records = nullptr;
    /// The workers of each rank.
    int threads = 1;
  };
  /// What advance() asks of its caller.
  struct Actions {
    Orders orders;
    std::optional<Standing> standing;
    std::optional<Announcement> announcement;
    bool save_checkpoint = false;
  };

  /// How long the master waits for reports at a stop. A rank lives for a second after SIGTERM.
  static constexpr double kGraceSeconds = 0.4;
  /// The same when a worker gives up. Nothing presses then, and the result of a run repeats only
  /// with the last reports.
  static constexpr double kPatientSeconds = 10;

  Master(const Problem& problem, const Settings& settings, State start);
  Master(const Master&) = delete;
  Master& operator=(const Master&) = delete;

  /// For every worker of this run.
  WorkerSettings worker_settings() const;
  /// Takes a message in. Throws for a Failure, and for a tree that does not pass the check.
  void receive(int worker, ToMaster message, double now);
  /// Takes a tree from outside the search; one that is no better is ignored.
  void offer(NewTree found, double now);
  void interrupt(double now) { stop(Ending::kInterrupted, now + kGraceSeconds); }
  /// To be called after each batch of messages, and by deadline() at the latest.
  ///
  /// Workers in lockstep have a logical time, which is then given too. All that steers the search
  /// goes by that one, and deadline() means nothing. The caller must end the lockstep at an
  /// interrupt and at the time limit: until then a stop waits for all last reports, however long.
  Actions advance(double now, std::optional<double> logical_time = std::nullopt);
  double deadline() const;

  bool has_tree() const { return state_.incumbent.exists(); }
  /// Set once the run is over.
  std::optional<Ending> ending() const;
  /// Valid at any moment; `open` only with checkpoints.
  State state(double now) const;
  /// For when an exception may have cut a call short, so that the ledger cannot be trusted: the
  /// best tree and the bound, with the whole search open again.
  State salvage(double now) const;
  /// The first that any rank has reported.
  const std::optional<OutOfMemory>& shortage() const { return shortage_; }
  /// The sum of the workers' last reports.
  Statistics statistics() const { return ledger_.statistics(); }

 private:
  struct Attendance {
    int unanswered_calls = 0;
    bool stopped = false;
  };

  void book(int worker, Report report);
  void stop(Ending reason, double deadline);
  void share_news(Orders& orders);
  /// `again` also calls on those who have yet to answer an earlier call.
  void call_roll(bool again, bool list_open, Orders& orders);
  bool checkpoint_ready(double now, bool lockstep, Orders& orders);
  Standing take_stock(double now);
  Cost cutoff() const { return state_.upper_bound(); }
  Cost best_cost() const { return state_.incumbent.cost; }

  const Problem& problem_;
  Settings settings_;
  Ledger ledger_;
  Dispatcher dispatcher_;
  /// The ledger has its open prefixes; its counters are those of earlier runs.
  State state_;
  std::vector<Attendance> attendance_;
  int unanswered_calls_ = 0;
  int stopped_workers_ = 0;

  bool tree_is_news_;
  bool relaxed_is_news_ = state_.relaxed.exists();
  bool warm_start_is_news_;
  bool announcement_is_news_;
  std::string source_;
  int warm_start_maker_ = kEveryWorker;

  /// In lockstep these are logical times.
  double steered_at_ = -1;
  double next_roll_call_ = 0;
  /// Whether a standing is owed once the last roll call is answered.
  bool standing_due_ = false;
  double next_checkpoint_;
  /// While reports for a checkpoint are awaited: when it is saved without them.
  double checkpoint_deadline_ = kNever;

  std::optional<Ending> stop_reason_;
  std::optional<OutOfMemory> shortage_;
  bool stop_sent_ = false;
  double stop_deadline_ = kNever;
  bool over_ = false;
};

}  // namespace cmst::search
