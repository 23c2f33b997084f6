#pragma once

#include <algorithm>
#include <functional>
#include <limits>
#include <optional>
#include <utility>

#include "search/engine.hpp"
#include "search/parameters.hpp"

namespace cmst::search {

/// What every part of an engine is given: the host of the present step, the parameters, and the
/// count of work, which each part raises by what it does.
class Effort {
 public:
  explicit Effort(const Parameters& values = {}) : parameters(values) {}

  /// Lets the host read its mail, and says whether to go on.
  bool carry_on() const {
    host->sync();
    return work < limit && !host->stopping();
  }
  /// Adds to a phase's count, unless another phase that includes it is running.
  void count(Phase phase, std::int64_t items) {
    if (phase_ == phase || !inside_phase()) booked_[phase].count += items;
  }
  /// Up to this moment, also from inside a step.
  Statistics statistics() const;

  /// How many threads would share a loop now.
  int hands() const { return host->hands(); }
  /// Calls `task(item, own)` for the items from 0 to `count` - 1, on several threads if there are
  /// any, and then says whether to go on. No item is left out, but a long one may ask `own`.
  ///
  /// A task counts its work in `own`, whose host only knows the cutoff. It writes only what belongs
  /// to its item, and scratch memory that belongs to `own.hand`. The search repeats exactly as long
  /// as no result and no count depends on the hand, or on the order of the items.
  bool share(int count, const std::function<void(int item, Effort& own)>& task);
  /// The time that the work has taken, in the same unit: shared loops count only in part.
  double elapsed() const { return work - saved_; }

  Parameters parameters;
  Host* host = nullptr;
  /// See kWorkPerSecond.
  double work = 0;
  double limit = std::numeric_limits<double>::infinity();
  std::optional<double> root_bound;
  /// Inside a shared loop, a number below the hands() that the loop began with.
  int hand = 0;

 private:
  friend class InPhase;
  bool inside_phase() const { return phase_ && phase_ != Phase::kOther; }
  void enter(std::optional<Phase> phase);

  /// Nothing between steps.
  std::optional<Phase> phase_;
  /// What was spent before that phase was entered, and the clock and the work at that moment.
  Statistics booked_;
  double entered_at_ = 0;
  double work_at_entry_ = 0;
  double saved_ = 0;
};

/// While it lives, time and work are charged to this phase, unless another than kOther is running.
/// It reads the clock twice, so it belongs around calls of some microseconds at least.
class InPhase {
 public:
  InPhase(Effort& effort, Phase phase);
  InPhase(const InPhase&) = delete;
  InPhase& operator=(const InPhase&) = delete;
  ~InPhase();

 private:
  Effort& effort_;
  std::optional<Phase> outer_;
};

/// While it lives, Effort::carry_on turns false after this much more work.
class WorkLimit {
 public:
  WorkLimit(Effort& effort, double work)
      : effort_(effort),
        outer_(std::exchange(effort.limit, std::min(effort.limit, effort.work + work))) {}
  WorkLimit(const WorkLimit&) = delete;
  WorkLimit& operator=(const WorkLimit&) = delete;
  ~WorkLimit() { effort_.limit = outer_; }

 private:
  Effort& effort_;
  double outer_;
};

}  // namespace cmst::search
