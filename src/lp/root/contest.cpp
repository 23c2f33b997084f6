#include "lp/root/contest.hpp"

#include <algorithm>
#include <cmath>

namespace cmst::lp {
namespace {

// With subtrees of this size the two are about even; the odds grow with the size's square.
constexpr double kEvenSize = 13;
// They also grow as the first gap falls below this one.
constexpr double kEvenGap = 0.1;
// The first turn of arcs is this part of a root on subtrees, times the odds.
constexpr double kFirstTurn = 0.5;
// A turn that short would end before its first round of cuts; one that long keeps ranks waiting.
constexpr double kShortestTurn = 2e6;
constexpr double kLongestFirstTurn = 2e9;
// Each turn of subtrees adds this part to their work.
constexpr double kGrowth = 0.5;
// With so many times the other's claim, a side gets no larger share. Arcs then win once subtrees
// have had a few seconds.
constexpr double kRout = 4;
constexpr double kFairTry = 2e9;
// All other ranks wait for the verdict, so after half a minute the smaller gap wins.
constexpr double kLongestContest = 3e10;

Formulation side_for(double odds_of_arcs) {
  return odds_of_arcs > 1 ? Formulation::kArcs : Formulation::kSubtrees;
}

}  // namespace

// About what the root takes with subtrees.
double Contest::root_work() const {
  const double n = network_.size();
  return n * n * (1500 * network_.subtree_size() + 200.0 * network_.top_level());
}

double Contest::odds_of_arcs() const { return std::pow(network_.subtree_size() / kEvenSize, 2); }

Contest::Turn Contest::first(Cost bound, Cost cutoff) const {
  const double gap = 1 - static_cast<double>(bound) / static_cast<double>(cutoff);
  const double odds = odds_of_arcs() * kEvenGap / std::max(gap, kEvenGap * kEvenGap);
  const double work = std::min(kLongestFirstTurn, kFirstTurn * root_work() * std::min(odds, kRout));
  return {Formulation::kArcs, work < kShortestTurn ? 0 : work, side_for(odds)};
}

void Contest::record(Formulation formulation, double work, Cost bound) {
  Side& side = formulation == Formulation::kArcs ? arcs_ : subtrees_;
  side = {side.work + work, std::max(side.bound, bound)};
}

Contest::Turn Contest::next(Formulation last, bool finished, Cost cutoff, int waiting) const {
  // Without a tree, the gaps are taken to twice the better bound.
  const double top =
      std::min(static_cast<double>(cutoff),
               2.0 * static_cast<double>(std::max(arcs_.bound, subtrees_.bound)) + 1);
  const auto gap = [&](const Side& side) {
    return std::max(top - static_cast<double>(side.bound), 0.5);
  };
  const double lead = gap(subtrees_) / gap(arcs_);
  const double claim = odds_of_arcs() * lead * lead;
  // Before their first turn, subtrees have no gap to go by.
  const Formulation favourite = side_for(subtrees_.work > 0 ? claim : odds_of_arcs());
  const Turn subtrees{Formulation::kSubtrees,
                      std::max(kGrowth * subtrees_.work, std::min(root_work(), kFairTry) / 2),
                      favourite};
  if (last == Formulation::kArcs) return subtrees;
  if (finished || arcs_.work + subtrees_.work > kLongestContest ||
      (lead > 1 && claim > kRout && subtrees_.work > kFairTry)) {
    return {side_for(lead), kInfinity, side_for(lead)};
  }
  // Once arcs have won, all ranks share their work, so it is worth less before.
  const double owed = std::min(claim, kRout) * subtrees_.work / (1 + waiting) - arcs_.work;
  return owed > kGrowth * arcs_.work + kShortestTurn ? Turn{Formulation::kArcs, owed, favourite}
                                                     : subtrees;
}

}  // namespace cmst::lp
