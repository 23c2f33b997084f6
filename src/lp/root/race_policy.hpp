#pragma once

#include "lp/base/effort.hpp"
#include "lp/base/network.hpp"

namespace cmst::lp {

/// How `auto` chooses. `cut`, with its branching, and the root node of `price` take turns. The side
/// with the smaller gap gets more of the work, until that root node is finished or hopeless.
///
/// Subtrees give the better bound, but pricing them slows down as they grow. Where the capacity
/// costs little over the spanning tree, `cut` often finishes before pricing has converged once.
class RacePolicy {
 public:
  enum class Side { kCut, kPrice };
  struct Turn {
    Side side;
    /// Infinite for the winner.
    double work;
    /// The side that deserves more of the work so far.
    Side favourite;
  };

  RacePolicy(const Network& network, const Parameters& parameters)
      : network_(network), parameters_(parameters) {}

  /// From the best bound and tree before any LP. The work may be 0.
  Turn first(Cost bound, Cost cutoff) const;
  /// Takes in what a turn cost, and the bound that its side has proven by itself.
  void record(Side side, double work, Cost bound);
  /// `finished` says that `price` would branch next, and `waiting` how many ranks wait.
  Turn next(Side last, bool finished, Cost cutoff, int waiting = 0) const;

 private:
  struct Record {
    double work = 0;
    Cost bound = 0;
  };

  double root_work() const;
  double odds_of_cut() const;

  const Network& network_;
  Parameters parameters_;
  Record cut_;
  Record price_;
};

}  // namespace cmst::lp
