#pragma once

#include <functional>
#include <optional>

#include "lp/bound/listing_policy.hpp"
#include "lp/bound/relaxation.hpp"

namespace cmst::lp {

/// Rounds end when the last `window` of them closed less than this part of the gap each.
struct Patience {
  double least_gain;
  int window;

  bool exhausted(const std::vector<double>& bounds, double gap) const;
};

/// The bounds by which patience is judged, and whether subset rows have begun.
struct Rounds {
  std::vector<double> bounds;
  bool subset_rows = false;
};

/// How a prefix's bound is to be raised, and whom to tell on the way.
struct Plan {
  Patience patience;
  /// Called after each round's bound, and on the way in a long one; may find trees. False pauses.
  std::function<bool()> after_round;
  /// May look for trees among some of the subtrees within the gap, and return its linear program.
  /// It is given the way to make them its start, and whether the root is about to be split.
  std::function<std::optional<Layout>(const std::function<Start()>&, bool)> try_sample;
  /// What is proven of the prefix by other means.
  Cost known_bound = 0;
  /// If given, the rounds go on from these and are kept there, so that a pause renews no patience.
  Rounds* so_far = nullptr;
};

/// Raises a prefix's bound in rounds of pricing, reduction and cuts while that pays. It moves
/// on from the tables' subtrees to proper ones, and to a pool as soon as those within the gap
/// can be listed.
class Tightener {
 public:
  Tightener(Relaxation& relaxation, Effort& effort) : relaxation_(relaxation), effort_(effort) {}

  /// False if the plan has paused it.
  bool run(const Plan& plan);
  /// Moves a converged relaxation on to proper subtrees or to a pool, if it can.
  bool try_proper();
  /// The relaxation's state with a pool of its cheapest subtrees, which proves nothing. The pool
  /// is null if none could be listed; `gap` is set to the one that it covers.
  Start sample_start(double& gap);

 private:
  bool cuts_come_first(const Plan& plan, const std::vector<double>& bounds) const;
  bool try_pool(const Plan& plan, bool last_chance);
  std::shared_ptr<Pool> list(double gap, double limit);
  std::shared_ptr<Pool> sample(double parts, double& gap);

  Relaxation& relaxation_;
  Effort& effort_;
  double began_ = 0;
  /// The work before which proper pricing is not tried again, once it has failed.
  double proper_after_ = 0;
  ListingForecast forecast_;
};

}  // namespace cmst::lp
