#pragma once

#include <algorithm>
#include <memory>
#include <utility>

#include "lp/base/effort.hpp"

namespace cmst::lp {

/// Sends the root node's warm start to the other ranks and the checkpoint, and takes theirs.
class Publisher {
 public:
  explicit Publisher(const Effort& effort) : effort_(effort) {}

  /// After each tenth more of work, so a kill loses a few seconds at most, and a stop nothing.
  bool due() const {
    const double pause = std::clamp(published_at_ / 10, 0.2 * kWorkPerSecond, 2 * kWorkPerSecond);
    return effort_.work > published_at_ + pause || effort_.host->stopping();
  }
  void publish(search::WarmStart warm_start) {
    published_at_ = effort_.work;
    effort_.host->publish(std::move(warm_start));
    seen_ = effort_.host->warm_start();
  }
  /// The host's warm start, unless this has published or returned it before; else null.
  const search::WarmStart* news() {
    const auto before = std::exchange(seen_, effort_.host->warm_start());
    return seen_ == before ? nullptr : seen_.get();
  }

 private:
  const Effort& effort_;
  double published_at_ = 0;
  std::shared_ptr<const search::WarmStart> seen_;
};

}  // namespace cmst::lp
