#pragma once

#include <optional>

namespace cmst::lp {

/// Once the gap is this part of the surcharge, listing all of it costs little more than pricing.
inline constexpr double kGapAtHand = 0.12;

/// Steers proper pricing's surcharge: up while listings are short and it still raises the
/// bound, down when one fails. See ProperPricer.
class SurchargePolicy {
 public:
  SurchargePolicy() { restart(); }

  /// After a sample that covered `sampled` of the gap.
  static double first(double gap, double sampled);
  /// The size at which a listing fails, after so much work.
  static double most_parts(double work);

  /// Forgets the failures under another prefix.
  void restart();
  void note_listing(double parts);
  /// New cuts tighten the tables, so a surcharge that failed may come to work.
  void note_cuts();
  /// The size of the last listing, which any with a gap has too.
  double parts() const { return parts_; }

  /// The surcharge to try after a failure; nothing after several in a row.
  std::optional<double> lowered(double surcharge);
  /// A higher surcharge, if that pays and the last listing leaves room. The solution's share of
  /// surcharged subtrees is the `rate` at which the surcharge raises its value.
  std::optional<double> raised(double surcharge, double rate, double gap, double work) const;

 private:
  double parts_ = 0;
  int failures_ = 0;
  double ceiling_ = 0;
};

}  // namespace cmst::lp
