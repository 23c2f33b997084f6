#pragma once

#include <optional>

#include "lp/base/effort.hpp"

namespace cmst::lp {

/// Once the gap is this part of the penalty, enumerating a pool costs little more than pricing.
inline constexpr double kGapAtHand = 0.12;

/// Steers the ElementaryPricer's penalty. A higher one gives a better bound and longer
/// enumerations, so it rises while they are short and the bound still gains, and falls when one
/// fails.
class PenaltyPolicy {
 public:
  PenaltyPolicy() { restart(); }

  /// After a sample that covered `sampled` of the gap.
  static double first(double gap, double sampled);
  /// The size at which an enumeration fails, after so much work.
  static double most_labels(const Effort& effort);

  /// Forgets the failures under another node.
  void restart();
  void note_enumeration(double labels);
  /// New cuts tighten the dynamic program, so a penalty that failed may come to work.
  void note_cuts();
  /// The size of the last enumeration, which one with a positive gap has at least.
  double labels() const { return labels_; }

  /// The penalty to try after a failure; nothing after several in a row.
  std::optional<double> lowered(double penalty);
  /// A higher penalty, if that pays and the last enumeration leaves room. The solution's share of
  /// penalised subtrees is the `rate` at which the penalty raises its value.
  std::optional<double> raised(double penalty, double rate, double gap, const Effort& effort) const;

 private:
  double labels_ = 0;
  int failures_ = 0;
  double ceiling_ = 0;
};

}  // namespace cmst::lp
