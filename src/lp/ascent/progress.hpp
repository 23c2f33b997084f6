#pragma once

#include <algorithm>
#include <vector>

#include "model/units.hpp"

namespace cmst::lp {

/// The best bound after each round of an ascent.
class Progress {
 public:
  void record(Cost proven) { bounds_.push_back(std::max(bound(), proven)); }
  Cost bound() const { return bounds_.empty() ? 0 : bounds_.back(); }
  int rounds() const { return static_cast<int>(bounds_.size()); }

  /// Whether each of the last rounds has on average closed no more than this part of the gap to the
  /// cutoff, which may be kNoTree. At least as many rounds must have come before them.
  bool tails_off(int last, double part, Cost cutoff) const {
    if (rounds() < 2 * last) return false;
    const auto gain = static_cast<double>(bound() - bounds_.end()[-1 - last]);
    return gain <= last * part * static_cast<double>(cutoff - bound());
  }

 private:
  std::vector<Cost> bounds_;
};

}  // namespace cmst::lp
