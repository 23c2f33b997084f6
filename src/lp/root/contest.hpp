#pragma once

#include "lp/base/subtree.hpp"

namespace cmst::lp {

/// How `auto` chooses. Branching on arcs and the root on subtrees take turns, and the one with the
/// smaller gap gets more of the work, until the root on subtrees is finished or hopeless.
///
/// Subtrees give the better bound, but pricing them slows down as they grow. Where the capacity
/// costs little over the spanning tree, arcs often finish before pricing has converged once.
class Contest {
 public:
  struct Turn {
    Formulation formulation;
    /// Infinite for the winner.
    double work;
    /// The side that deserves more of the work so far.
    Formulation favourite;
  };

  explicit Contest(const Network& network) : network_(network) {}

  /// From the best bound and tree before any linear program. The work may be 0.
  Turn first(Cost bound, Cost cutoff) const;
  /// Takes in what a turn cost, and the bound that its formulation has proven by itself.
  void record(Formulation formulation, double work, Cost bound);
  /// `finished` says that the root on subtrees would branch next, and `waiting` how many ranks
  /// wait.
  Turn next(Formulation last, bool finished, Cost cutoff, int waiting = 0) const;

 private:
  struct Side {
    double work = 0;
    Cost bound = 0;
  };

  double root_work() const;
  double odds_of_arcs() const;

  const Network& network_;
  Side arcs_;
  Side subtrees_;
};

}  // namespace cmst::lp
