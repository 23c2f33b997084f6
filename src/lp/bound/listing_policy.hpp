#pragma once

// When a listing is worth its cost. Sizes are in parts, the partial subtrees that it builds.

#include <optional>

namespace cmst::lp {

/// Predicts a listing's size beyond the least, whose logarithm grows about evenly with the square
/// root of its gap.
class ListingForecast {
 public:
  /// A listing that is not whole gives only a least size.
  void record(double gap, double parts, bool whole);
  /// For new duals: the last size is only a guess now, and no base for the rate of growth.
  void age() { fresh_ = false; }
  bool knows_growth() const { return slope_ > 0; }
  /// Infinite if there is nothing to go on.
  double parts_at(double gap) const;
  /// The gap, up to `whole`, with which a sample of about this size begins.
  double first_gap(double parts, double whole, double surcharge) const;
  /// The gap to try after one that could be listed; nothing if that sample is large enough.
  std::optional<double> wider_gap(double parts, double whole, double gap) const;

 private:
  struct Point {
    double root_gap = 0;
    double log_parts = 0;
  };
  double gap_for(double parts, double whole) const;

  std::optional<Point> last_;
  bool fresh_ = false;
  double slope_ = 0;
};

/// The size at which a listing is given up, if it should take `limit` beyond the `least`.
double parts_to_give_up(double limit, double least);
/// The size of a sample that is searched for trees, or that is the first stock, after so much work.
double sample_parts(double work);
double stock_parts(double work);
/// What listing a prefix's whole gap may take, when the prefix has had so much work.
double affordable_parts(double work, bool last_chance, bool awaited);

}  // namespace cmst::lp
