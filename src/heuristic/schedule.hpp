// What all the annealers share: how a run cools, and how penalties adapt.

#pragma once

#include <cmath>
#include <cstdint>
#include <utility>

#include "model/random.hpp"

namespace cmst::heuristic {

/// A temperature that falls geometrically.
class Cooling {
 public:
  Cooling() = default;
  Cooling(double first, double last, std::int64_t steps)
      : temperature_(first), factor_(std::pow(last / first, 1.0 / static_cast<double>(steps))) {}

  double temperature() const { return temperature_; }
  void step() { temperature_ *= factor_; }
  /// Lowers it at once, by a factor below 1.
  void quench(double factor) { temperature_ *= factor; }

 private:
  double temperature_ = 0;
  double factor_ = 1;
};

/// Metropolis' rule: a move is accepted if it raises the cost by less than this random amount.
inline double draw_allowance(double temperature, Random& random) {
  return -temperature * std::log(1 - random.unit());
}

/// A search may break a constraint, and pays a penalty for that. Good trees lie on the border of
/// the feasible ones, so the penalty rises while too few steps are feasible, and otherwise falls.
class PenaltyControl {
 public:
  static constexpr double kFeasibleShare = 0.3;

  /// Penalties are reviewed after each `period` of steps.
  explicit PenaltyControl(std::int64_t period = 1, double feasible_share = kFeasibleShare)
      : period_(period), feasible_share_(feasible_share) {}

  /// Counts a step. Returns whether it ends a period, after which the caller adapts its penalties.
  bool observe(bool feasible) {
    feasible_ += feasible ? 1 : 0;
    if (++steps_ < period_) return false;
    steps_ = 0;
    too_few_ = static_cast<double>(std::exchange(feasible_, 0)) <
               feasible_share_ * static_cast<double>(period_);
    return true;
  }
  /// The penalty for the next period. `rise` and `fall` are fractions, such as 0.02.
  double adapted(double penalty, double rise, double fall) const {
    return too_few_ ? penalty * (1 + rise) : penalty / (1 + fall);
  }

 private:
  std::int64_t period_;
  double feasible_share_;
  std::int64_t steps_ = 0;
  std::int64_t feasible_ = 0;
  bool too_few_ = false;
};

}  // namespace cmst::heuristic
