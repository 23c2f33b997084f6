#pragma once

#include <functional>
#include <optional>

#include "lp/bound/enumeration_policy.hpp"
#include "lp/bound/relaxation.hpp"

namespace cmst::lp {

/// A test for tailing off: the last `window` rounds have closed less than this part of the gap
/// each, on average.
struct TailingOff {
  double least_gain;
  int window;

  bool reached(const std::vector<double>& bounds, double gap) const;
};

/// The bound after each round so far, and whether subset rows have begun.
struct Rounds {
  std::vector<double> bounds;
  bool subset_rows = false;
};

/// How a node's bound is to be raised, and whom to tell on the way.
struct Plan {
  TailingOff tailing_off;
  /// Called after each round, and now and then inside a long one. It may find trees, and pauses the
  /// loop by returning false.
  std::function<bool()> after_round;
  /// Offers the heuristic a *sample*: a pool of the cheapest subtrees, which covers only a part of
  /// the gap. The first argument enumerates it, and the second says that the root node is about to
  /// branch. Returns the LP that the heuristic has solved on it, if any. May be null.
  std::function<std::optional<Layout>(const std::function<Start()>&, bool)> try_sample;
  /// What is proven of the node by other means, such as its parent's bound.
  Cost known_bound = 0;
  /// If given, the loop goes on from these rounds and keeps its own there, so that the test for
  /// tailing off does not start anew after a pause.
  Rounds* so_far = nullptr;
  /// If given, a node that ends without a pool looks for a trial, and leaves it there.
  std::optional<Trial>* trial = nullptr;
};

/// Raises a node's bound in rounds of column generation, reduced-cost fixing and cuts, until those
/// tail off. It moves on from q-arbs to pricing by enumeration, and to a pool as soon as all
/// subtrees within the gap can be enumerated.
class CutLoop {
 public:
  CutLoop(Relaxation& relaxation, Effort& effort) : relaxation_(relaxation), effort_(effort) {}

  /// False if the plan has paused it.
  bool run(const Plan& plan);
  /// Moves a converged relaxation on to elementary subtrees or to a pool, if it can.
  bool try_elementary();
  /// The relaxation's state with a pool of its cheapest subtrees, which proves nothing. The pool
  /// is null if none could be enumerated; `gap` is set to the one that it covers.
  Start sample_start(double& gap);

 private:
  bool cuts_come_first(const Plan& plan, const std::vector<double>& bounds) const;
  bool pool_is_near(double labels);
  bool try_pool(const Plan& plan, bool last_chance);
  bool try_trial(const Plan& plan);
  std::shared_ptr<Pool> enumerate(double gap, double limit);
  std::shared_ptr<Pool> sample(double labels, double& gap, double least_gap = 0);

  Relaxation& relaxation_;
  Effort& effort_;
  double began_ = 0;
  /// The work before which elementary pricing is not tried again, once it has failed.
  double elementary_after_ = 0;
  EnumerationForecast forecast_;
};

}  // namespace cmst::lp
