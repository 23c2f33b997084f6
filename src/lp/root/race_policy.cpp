#include "lp/root/race_policy.hpp"

#include <algorithm>
#include <cmath>

namespace cmst::lp {
namespace {

// The first odds of `cut` rise as the gap before any LP falls below this one.
constexpr double kEvenGap = 0.1;
// Its first turn is this part of the work of the root node of `price`, times those odds up to a
// limit.
constexpr double kFirstTurn = 0.5;
constexpr double kMostFirstOdds = 4;
// A shorter turn would end before its first round of cuts. After a longer one the odds are stale.
constexpr double kShortestTurn = 0.002 * kWorkPerSecond;
constexpr double kLongestTurn = 2 * kWorkPerSecond;
// A turn adds at least this part to its side's work, since each change of sides loads another LP.
constexpr double kGrowth = 0.25;
// The bound of `price` jumps when it first prices elementary subtrees. So until it has had a fair
// try, its gap counts as at most so many times that of `cut`.
constexpr double kMostEarlyLag = 1.5;
// A search tree grows steeply with its gap, so the odds go with this power of the gaps' ratio.
constexpr double kSteepness = 4;
// The odds of `cut` are even if at its latest pace it would finish after doubling its work so many
// times. The pace changes the odds by a factor within these limits.
constexpr double kEvenDoublings = 2;
constexpr double kSlowestPace = 0.25;
constexpr double kFastestPace = 2;
// Bounds are whole numbers, and hide this much of a rise.
constexpr double kHiddenRise = 0.5;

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

double RacePolicy::fair_try() const {
  return std::min(2 * root_work(), parameters_.race_fair_seconds * kWorkPerSecond);
}

double RacePolicy::odds_by_size() const {
  return std::pow(network_.subtree_size() / parameters_.race_even_size, 2);
}

RacePolicy::Side RacePolicy::favourite() const {
  return odds_by_size() > 1 ? Side::kCut : Side::kPrice;
}

RacePolicy::Turn RacePolicy::first(Cost bound, Cost cutoff) const {
  const double gap = 1 - static_cast<double>(bound) / static_cast<double>(cutoff);
  const double odds = odds_by_size() * kEvenGap / std::max(gap, kEvenGap * kEvenGap);
  const double work =
      std::min(kLongestTurn, kFirstTurn * root_work() * std::min(odds, kMostFirstOdds));
  return work < kShortestTurn ? resume(Side::kPrice) : Turn{Side::kCut, work};
}

RacePolicy::Turn RacePolicy::resume(Side side) const {
  return {side, std::max(kShortestTurn, fair_try() / 2)};
}

void RacePolicy::record(Side side, double work, Cost bound, bool branches) {
  // Only one mark is kept from before half of the work.
  std::vector<Mark>& marks = marks_[static_cast<int>(side)];
  marks.push_back({marks.back().work + work, bound, branches});
  while (marks[1].work <= marks.back().work / 2 && marks.size() > 2) marks.erase(marks.begin());
}

double RacePolicy::odds(Cost cutoff) const {
  const Mark& cut = latest(Side::kCut);
  const Mark& price = latest(Side::kPrice);
  // Without a tree, the gaps are taken to twice the better bound.
  const double top = std::min(static_cast<double>(cutoff),
                              2.0 * static_cast<double>(std::max(cut.bound, price.bound)) + 1);
  const auto gap = [&](const Mark& side) {
    return std::max(top - static_cast<double>(side.bound), kHiddenRise);
  };
  double lag = gap(price) / gap(cut);
  if (!price.branches && price.work < fair_try()) lag = std::min(lag, kMostEarlyLag);
  // The gap of an unfinished root node may still fall fast.
  double odds = price.branches ? std::pow(lag, kSteepness)
                               : odds_by_size() * std::pow(lag, lag < 1 ? kSteepness : 1);
  if (const Mark& earlier = marks_[0].front(); earlier.work > 0 && !price.branches) {
    const double rise = std::max(static_cast<double>(cut.bound - earlier.bound), 0.0) + kHiddenRise;
    const double doublings = gap(cut) / rise * std::log2(cut.work / earlier.work);
    odds *= std::clamp(kEvenDoublings / doublings, kSlowestPace, kFastestPace);
  }
  const double least = parameters_.race_least_share;
  return std::clamp(odds, least, 1 / least);
}

bool RacePolicy::overtakes(Side side, Cost cutoff) const {
  if (latest(side).bound <= latest(other(side)).bound) return false;
  const Mark& price = latest(Side::kPrice);
  if (side == Side::kPrice) return price.branches || odds(cutoff) < 1;
  return odds(cutoff) > 1 && (price.branches || price.work >= fair_try());
}

RacePolicy::Turn RacePolicy::next(Side last, Side leader, Cost cutoff, int waiting) const {
  const Side rival = other(last);
  if (rival == Side::kPrice && latest(rival).work == 0) return resume(rival);
  // If the challenger takes the lead, the waiting workers will share its work, so that work is
  // worth less now.
  double ratio = rival == Side::kCut ? odds(cutoff) : 1 / odds(cutoff);
  ratio = rival == leader ? ratio * (1 + waiting) : ratio / (1 + waiting);
  const auto least_turn = [&](Side side) {
    return std::clamp(kGrowth * latest(side).work, kShortestTurn, kLongestTurn);
  };
  const double owed = ratio * latest(last).work - latest(rival).work;
  if (owed < least_turn(rival)) return {last, least_turn(last)};
  return {rival, std::min({owed, std::max(latest(rival).work, fair_try()), kLongestTurn})};
}

}  // namespace cmst::lp
