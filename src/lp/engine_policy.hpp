#pragma once

// How the engine shares out its work. See Effort for the unit.

#include <algorithm>
#include <cmath>
#include <cstddef>

#include "lp/bound/tightener.hpp"

namespace cmst::lp::policy {

/// All prefixes inherit the root's cuts, so it is far more patient than they. Cuts on arcs are
/// cheap, and often leave the bound where it is for several rounds before it moves again. The
/// last rounds on subtrees are slow, and ranks that wait can do them for the children side by side,
/// so a root that is awaited is no more patient than they.
inline Patience patience(bool at_root, bool on_arcs, bool on_trial, bool awaited) {
  constexpr Patience kRootOnSubtrees{0.005, 3};
  constexpr Patience kRootOnArcs{0.002, 10};
  constexpr Patience kRootOnTrial{0.002, 5};
  constexpr Patience kBelowOnSubtrees{0.04, 1};
  constexpr Patience kBelowOnArcs{0.015, 2};
  if (!at_root) return on_arcs ? kBelowOnArcs : kBelowOnSubtrees;
  if (!on_arcs) return awaited ? kBelowOnSubtrees : kRootOnSubtrees;
  return on_trial ? kRootOnTrial : kRootOnArcs;
}

/// The candidates that the brancher tries. The first decisions shape the whole search.
inline int branching_trials(std::size_t depth, bool on_trial) {
  constexpr std::size_t kTopLevels = 4;
  constexpr int kNearTop = 24;
  constexpr int kBelow = 6;
  return depth < kTopLevels && !on_trial ? kNearTop : kBelow;
}

/// How many decisions split a prefix at once. Four at once add 10 to 30% to the nodes below, but
/// after a prefix that took long, ranks that wait would do so for as long again at each level. The
/// root's time says nothing of its children's.
inline int splits_at_once(std::size_t depth, int waiting, double work) {
  constexpr double kLongWait = 3e10;
  constexpr int kMost = 6;
  if (depth == 0 || waiting * work < kLongWait) return 1;
  return std::clamp(static_cast<int>(std::log2(waiting + 1)), 1, kMost);
}

/// What a waiting rank may spend on its copy of the root: a second, or as much as it has so far.
inline double root_copy_allowance(double work) {
  constexpr double kSecond = 1e9;
  return std::max(kSecond, work);
}

/// The work of `heuristic` without a time limit, of which the bound gets half.
inline double heuristic_budget(double vertices) {
  constexpr double kPerPair = 2e5;
  constexpr double kHalfAMinute = 1e10;
  return std::min(kHalfAMinute, kPerPair * vertices * vertices);
}

/// Whether to try the fewest subtrees apart before anything else. Rounded weights cannot see
/// whether demands add up exactly, and with so few terminals all sets can be tried in milliseconds.
inline bool splits_by_count_at_once(const Network& network) {
  constexpr int kMostTerminals = 24;
  return !network.weighs_exactly() && network.terminals() > 1 &&
         network.terminals() <= kMostTerminals;
}

}  // namespace cmst::lp::policy
