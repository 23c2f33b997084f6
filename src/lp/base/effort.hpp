#pragma once

#include <algorithm>
#include <limits>
#include <utility>

#include "search/engine.hpp"

namespace cmst::lp {

/// The engine's tie to its host during a step, and its measure of the work done so far.
///
/// Work is estimated from counts of operations, in about a nanosecond each. Sharing out effort by
/// that and not by a clock is what makes a run repeat exactly.
struct Effort {
  search::Host* host = nullptr;
  double work = 0;
  double limit = std::numeric_limits<double>::infinity();

  /// Lets the host in, and says whether to go on.
  bool carry_on() const {
    host->sync();
    return work < limit && !host->stopping();
  }
};

/// While it lives, at most this much more work is done.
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

}  // namespace cmst::lp
