#include "lp/root/race_policy.hpp"

#include <algorithm>
#include <cmath>

namespace cmst::lp {
namespace {

// The odds of `cut` rise as the gap before any LP falls below this one.
constexpr double kEvenGap = 0.1;
// Its first turn is this part of the work of the root node of `price`, times its odds.
constexpr double kFirstTurn = 0.5;
// A shorter turn would end before its first round of cuts; a longer one keeps ranks waiting.
constexpr double kShortestTurn = 0.002 * kWorkPerSecond;
constexpr double kLongestFirstTurn = 2 * kWorkPerSecond;
// Each turn adds at least this part to a side's work.
constexpr double kGrowth = 0.5;
// `cut` gets at most so many times the work of `price`. With higher odds it wins early.
constexpr double kMostOdds = 4;

RacePolicy::Side side_for(double odds_of_cut) {
  return odds_of_cut > 1 ? RacePolicy::Side::kCut : RacePolicy::Side::kPrice;
}

}  // namespace

// About what the root node of `price` takes: its LPs, and its dynamic programs.
double RacePolicy::root_work() const {
  constexpr double kTurnWorkPerPairAndSize = 1500;
  constexpr double kWorkPerPairAndLevel = 200;
  const double n = network_.size();
  return n * n *
         (kTurnWorkPerPairAndSize * network_.subtree_size() +
          kWorkPerPairAndLevel * network_.top_level());
}

double RacePolicy::odds_of_cut() const {
  return std::pow(network_.subtree_size() / parameters_.race_even_size, 2);
}

RacePolicy::Turn RacePolicy::first(Cost bound, Cost cutoff) const {
  const double gap = 1 - static_cast<double>(bound) / static_cast<double>(cutoff);
  const double odds = odds_of_cut() * kEvenGap / std::max(gap, kEvenGap * kEvenGap);
  const double work =
      std::min(kLongestFirstTurn, kFirstTurn * root_work() * std::min(odds, kMostOdds));
  return {Side::kCut, work < kShortestTurn ? 0 : work, side_for(odds)};
}

void RacePolicy::record(Side side, double work, Cost bound) {
  Record& record = side == Side::kCut ? cut_ : price_;
  record = {record.work + work, std::max(record.bound, bound)};
}

RacePolicy::Turn RacePolicy::next(Side last, bool finished, Cost cutoff, int waiting) const {
  // Without a tree, the gaps are taken to twice the better bound.
  const double top = std::min(static_cast<double>(cutoff),
                              2.0 * static_cast<double>(std::max(cut_.bound, price_.bound)) + 1);
  const auto gap = [&](const Record& side) {
    return std::max(top - static_cast<double>(side.bound), 0.5);
  };
  const double lead = gap(price_) / gap(cut_);
  const double odds = odds_of_cut() * lead * lead;
  const double fair_try = parameters_.race_fair_seconds * kWorkPerSecond;
  // Before its first turn, `price` has no gap to go by.
  const Side favourite = side_for(price_.work > 0 ? odds : odds_of_cut());
  const Turn price{Side::kPrice,
                   std::max(kGrowth * price_.work, std::min(root_work(), fair_try) / 2), favourite};
  if (last == Side::kCut) return price;
  if (finished || cut_.work + price_.work > parameters_.race_seconds * kWorkPerSecond ||
      (lead > 1 && odds > kMostOdds && price_.work > fair_try)) {
    return {side_for(lead), kInfinity, side_for(lead)};
  }
  // If `cut` wins, the waiting ranks will share its work, so that work is worth less now.
  const double owed = std::min(odds, kMostOdds) * price_.work / (1 + waiting) - cut_.work;
  return owed > kGrowth * cut_.work + kShortestTurn ? Turn{Side::kCut, owed, favourite} : price;
}

}  // namespace cmst::lp
