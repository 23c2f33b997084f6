#pragma once

// When an enumeration is worth its cost. Its size is the number of its labels.

#include <optional>

#include "lp/base/effort.hpp"

namespace cmst::lp {

/// Predicts how many labels an enumeration takes beyond those of a gap of zero. The logarithm of
/// that number grows about evenly with the square root of the gap.
class EnumerationForecast {
 public:
  /// An enumeration that was given up, and so is not `whole`, gives only a least size.
  void record(double gap, double labels, bool whole);
  /// For new duals: the last size is only a guess now, and no base for the rate of growth.
  void age() { fresh_ = fresh_slope_ = false; }
  bool knows_growth() const { return slope_ > 0; }
  /// Infinite if there is nothing to go on.
  double labels_at(double gap) const;
  /// The gap, up to `whole`, with which a sample of about this size begins.
  double first_gap(double labels, double whole, double penalty) const;
  /// The gap to try after one that could be enumerated; nothing if that sample is large enough.
  std::optional<double> wider_gap(double labels, double whole, double gap) const;
  /// The gap to try before the `whole` one; nothing if that one is cheap, or its size well known.
  /// Each enumeration takes the `least` labels at any rate.
  std::optional<double> step_towards(double whole, double least) const;

 private:
  struct Point {
    double root_gap = 0;
    double log_labels = 0;
  };
  double gap_for(double labels, double whole) const;

  std::optional<Point> last_;
  bool fresh_ = false;
  double slope_ = 0;
  bool fresh_slope_ = false;
};

/// The size at which an enumeration is given up, if it aims at `limit` labels beyond the `least`.
double labels_to_give_up(double limit, double least, const Parameters& parameters);
/// Whether an enumeration for pricing takes so many labels, after so much work, that the node
/// should branch rather than take more subset rows. Each round of those makes it longer still.
bool pricing_is_dear(double labels, double work);
/// The size of a sample that is searched for trees, or that is the first cache, after so much work.
double sample_labels(double work);
double cache_labels(double work);
/// The same for the pool of a Trial.
double trial_labels(const Effort& effort);
/// The labels that a node's pool may take after so much work on that node. It is the last chance if
/// the node would otherwise branch.
double affordable_labels(double work, bool last_chance, const Effort& effort);

}  // namespace cmst::lp
