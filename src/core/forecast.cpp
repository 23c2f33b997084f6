// All estimates here are odds: the time left over the time spent. There are two sources, which SCIP
// calls the tree weight and the gap.
//
// - A depth-first search closes prefixes from the start, while its bound stands still until the
//   end. Its odds are the open share over the closed one.
// - A best-first search closes next to nothing until late, but its bound rises by about the same
//   amount each time that its time doubles.
//
// A search counts as the second kind as far as its nodes are still open. The numbers are round ones
// that suit recorded searches of seconds to a quarter of an hour, by all exact engines.

#include "core/forecast.hpp"

#include <algorithm>
#include <cmath>

namespace cmst::core {
namespace {

/// The first nodes are slow and raise the bound fast, and so say nothing of the others.
constexpr std::int64_t kLeastNodes = 10;
/// The bound's trend is taken from when the search was this many times younger. A bound moves in
/// steps, and a shorter span often holds none; a longer one reaches back into the root node.
constexpr double kTrendSpan = 4;
/// A gap closes faster towards its end than the trend says, since better trees turn up and whole
/// branches fall away: this part of the doublings is needed.
constexpr double kTrendWeight = 0.5;
/// The odds of a search whose gap is all but closed.
constexpr double kLeastTrendOdds = 0.5;
/// The range reaches this factor to either side, and further the longer the look ahead.
constexpr double kSpread = 6;
constexpr double kSpreadExponent = 0.4;

/// By how much the bound has risen over the span. Nothing if the history does not reach so far
/// back.
std::optional<double> recent_gain(const search::Standing& now,
                                  std::span<const search::Milestone> history) {
  std::optional<double> gain;
  for (const search::Milestone& milestone : history) {
    if (milestone.seconds > now.seconds / kTrendSpan) break;
    if (milestone.bound > 0) gain = static_cast<double>(now.open.bound - milestone.bound);
  }
  return gain;
}

double trend_odds(const search::Standing& now, double gain) {
  const auto gap = static_cast<double>(now.cost - now.open.bound);
  // Bounds are whole, and may be about to rise by one.
  const double odds = kLeastTrendOdds * std::pow(kTrendSpan, kTrendWeight * gap / (gain + 1));
  // A bound that stalls within a few nodes is no evidence of a huge tree.
  return std::min(odds, std::pow(static_cast<double>(now.nodes), 2));
}

}  // namespace

Forecast forecast(const search::Standing& now, std::span<const search::Milestone> history) {
  if (now.open.prefixes == 0) return {1, 0};
  if (!(now.seconds > 0) || now.nodes < kLeastNodes) return {};
  const double gain = std::max(recent_gain(now, history).value_or(0), 0.0);
  const bool has_gap = now.open.bound > 0 && now.cost != kNoTree;
  const bool has_closed = now.open.share > 0 && now.open.share < 1;
  if (!has_closed && !(has_gap && gain > 0)) return {};

  const auto nodes = static_cast<double>(now.nodes);
  // Near 1 while every node adds an open prefix, and near 0 in a dive or towards the end.
  const double best_first =
      has_gap ? std::sqrt(std::min(static_cast<double>(now.open.prefixes) / nodes, 1.0)) : 0;
  const double share_odds = has_closed ? now.open.share / (1 - now.open.share) : nodes;
  const double odds = std::pow(share_odds, 1 - best_first) *
                      (has_gap ? std::pow(trend_odds(now, gain), best_first) : 1);
  return {std::min(1 / (1 + odds), std::nextafter(1.0, 0.0)), now.seconds * odds};
}

std::optional<Forecast::Range> Forecast::range() const {
  if (!seconds_left) return std::nullopt;
  const double spread = kSpread * std::pow(std::max(1 / done - 1, 1.0), kSpreadExponent);
  return Range{*seconds_left / spread, *seconds_left * spread};
}

bool seeks_proof(std::string_view algorithm, std::int64_t vertices) {
  // A larger instance's gap closes briskly at first, and then stays.
  constexpr int kMostVertices = 1000;
  return algorithm != "heuristic" && vertices <= kMostVertices;
}

}  // namespace cmst::core
