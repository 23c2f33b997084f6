#pragma once

#include <array>
#include <vector>

#include "lp/base/effort.hpp"
#include "lp/base/network.hpp"

namespace cmst::lp {

/// How `auto` shares its work between `cut` and `price`. It goes by the *odds* of `cut`: the work
/// that it deserves for each unit of that of `price`. They follow the two gaps and have limits, so
/// neither side is ever given up.
///
/// Subtrees give the better bound, but pricing them slows down as they grow. Where the capacity
/// costs little over the spanning tree, `cut` often finishes before pricing has converged once.
class RacePolicy {
 public:
  enum class Side { kCut, kPrice };
  struct Turn {
    Side side;
    double work;
  };

  RacePolicy(const Network& network, const Parameters& parameters)
      : network_(network), parameters_(parameters) {}

  static Side other(Side side) { return side == Side::kCut ? Side::kPrice : Side::kCut; }

  /// The side that leads before either has run.
  Side favourite() const;
  /// The first turn of a new search, from the best bound and tree before any LP.
  Turn first(Cost bound, Cost cutoff) const;
  /// The first turn of a side that goes on from a checkpoint.
  Turn resume(Side side) const;
  /// Takes in what a turn cost, the bound that its side has proven by itself, and whether that side
  /// has finished its root node.
  void record(Side side, double work, Cost bound, bool branches);
  /// `waiting` workers wait for nodes of the leader.
  Turn next(Side last, Side leader, Cost cutoff, int waiting = 0) const;
  /// Whether this side is ahead of the other, and so should lead.
  bool overtakes(Side side, Cost cutoff) const;

 private:
  /// A side's sum of work and its bound, at the end of a turn.
  struct Mark {
    double work = 0;
    Cost bound = 0;
    bool branches = false;
  };

  const Mark& latest(Side side) const { return marks_[static_cast<int>(side)].back(); }
  double root_work() const;
  double fair_try() const;
  double odds_by_size() const;
  double odds(Cost cutoff) const;

  const Network& network_;
  Parameters parameters_;
  std::array<std::vector<Mark>, 2> marks_{std::vector<Mark>(1), std::vector<Mark>(1)};
};

}  // namespace cmst::lp
