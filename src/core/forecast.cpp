// All estimates here are odds: the time left over the time spent. There are two sources, which SCIP
// calls the tree weight and the gap, and a search is foretold by the one that moves.
//
// - A depth-first search closes prefixes from the start, while its bound stands still until the
// end.
// - A best-first search closes next to nothing until late, but its bound rises by about the same
//   amount each time that its time doubles.
//
// The numbers are round ones that suit recorded searches of a few seconds by all exact engines.

#include "core/forecast.hpp"

#include <algorithm>
#include <cmath>

namespace cmst::core {
namespace {

/// The odds of a search whose gap is closing briskly, or that is too young to show otherwise.
constexpr double kBriskOdds = 3;
/// The gap's trend is taken from when the search was this many times younger. A bound moves in
/// steps, and a shorter span often holds none.
constexpr double kTrendSpan = 16;
/// A gap closes faster towards its end than the trend says, since better trees turn up and whole
/// branches fall away: this part of the doublings is needed.
constexpr double kTrendWeight = 0.25;
/// Open prefixes take less time than their shares say, and the more so the earlier it is, since
/// they start with better bounds and trees than the closed ones had.
constexpr double kShareExponent = 0.75;
constexpr double kShareDiscount = 3;
/// And this much less again in a best-first search, which leaves the cheap prefixes to the end.
constexpr double kBestFirstDiscount = 5;
/// Each open prefix takes at least this part of an average node's time.
constexpr double kLeastNodeCost = 0.25;

bool has_gap(Cost bound, Cost cost) { return bound > 0 && cost != kNoTree; }

/// How many times longer than a brisk one the search will take if its gap keeps its trend.
double slowness(const search::Standing& now, std::span<const search::Milestone> history) {
  const search::Milestone* then = nullptr;
  for (const search::Milestone& milestone : history) {
    if (then != nullptr && milestone.seconds > now.seconds / kTrendSpan) break;
    if (has_gap(milestone.bound, milestone.cost)) then = &milestone;
  }
  if (then == nullptr) return 1;
  const auto between = [](Cost low, Cost high) {
    return std::max(static_cast<double>(high) - static_cast<double>(low), 0.0);
  };
  const double gap = between(now.open.bound, now.cost);
  // A poor first tree says nothing of the pace. Bounds are whole, and may be about to rise by one.
  const double gain =
      between(then->bound, now.open.bound) + std::min(between(now.cost, then->cost), gap) + 1;
  const double span = std::clamp(now.seconds / then->seconds, 1.0, kTrendSpan);
  // A bound that stalls within a few nodes, as in a root's LP, is no evidence of a large tree.
  const double evidence = std::pow(static_cast<double>(now.nodes) + 2, 2);
  return std::min(std::pow(span, kTrendWeight * gap / gain), evidence);
}

}  // namespace

Forecast forecast(const search::Standing& now, std::span<const search::Milestone> history) {
  if (now.open.prefixes == 0) return {1, 0};
  if (!(now.seconds > 0)) return {};
  // Near 1 while every node adds an open prefix, and near 0 in a dive or towards the end.
  const double growth =
      std::min(static_cast<double>(now.open.prefixes) / (static_cast<double>(now.nodes) + 1), 1.0);

  // The rates at which the two sources would end the search add up.
  double rate = 0;
  double slow = 1;
  if (has_gap(now.open.bound, now.cost)) {
    slow = slowness(now, history);
    rate += 1 / (kBriskOdds * slow);
  }
  if (now.open.share > 0 && now.open.share < 1) {
    // If the open prefixes multiply and the gap is slow, those that were closed were the easy ones.
    rate += kShareDiscount * std::pow(1 / now.open.share - 1, kShareExponent) *
            std::pow(kBestFirstDiscount / slow, growth);
  }
  if (!(rate > 0)) return {};
  const double odds = 1 / rate + kLeastNodeCost * growth;
  return {std::min(1 / (1 + odds), std::nextafter(1.0, 0.0)), now.seconds * odds};
}

bool seeks_proof(std::string_view algorithm, std::int64_t vertices) {
  // A larger instance's gap closes briskly at first, and then stays.
  constexpr int kMostVertices = 1000;
  return algorithm != "heuristic" && vertices <= kMostVertices;
}

}  // namespace cmst::core
