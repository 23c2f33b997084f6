#include "lp/columns/penalty_policy.hpp"

#include <algorithm>

#include "lp/base/network.hpp"

namespace cmst::lp {
namespace {

// A penalty that moves the bound by less than this part of the gap is not worth a long enumeration.
// Short ones cost less than the cuts that would gain as much.
constexpr double kPartOfGap = 0.2;
constexpr double kPartOfGapIfShort = 0.05;
constexpr double kLongEnumeration = 2e5;
// The first penalty is a few times the gap that a sample covered, since enumerations succeed up to
// there. Below the first part of the gap it would gain nothing, and above the second it often
// fails.
constexpr double kFirstPerSampled = 7.5;
constexpr double kLeastPartOfGap = 0.045;
constexpr double kMostPartOfGap = 0.3;
// One enumeration may take about half as long as all work so far, and always a few milliseconds.
constexpr double kWorkPerAllowedLabel = 500;
constexpr double kLeastLimit = 1e5;
// An enumeration's size is about exponential in the penalty. So the penalty triples only if the
// last one took a tiny part of the limit, and rises by half if it took a small part. A failure
// divides it by three.
constexpr double kLongStep = 3;
constexpr double kTinyEnumeration = 0.01;
constexpr double kShortStep = 1.5;
constexpr double kSmallEnumeration = 0.1;
// The penalty then stays under a ceiling below the one that failed. Each round of cuts lifts that.
constexpr double kCeilingAfterFailure = 0.6;
constexpr double kCeilingPerRound = 2;
// After so many failures in a row it has fallen ninefold, and would gain next to nothing.
constexpr int kMostFailures = 3;

}  // namespace

double PenaltyPolicy::first(double gap, double sampled) {
  return std::clamp(kFirstPerSampled * sampled, kLeastPartOfGap * gap, kMostPartOfGap * gap);
}

double PenaltyPolicy::most_labels(const Effort& effort) {
  return std::clamp(effort.work / kWorkPerAllowedLabel, kLeastLimit,
                    effort.parameters.pricing_labels);
}

void PenaltyPolicy::restart() {
  failures_ = 0;
  ceiling_ = kInfinity;
}

void PenaltyPolicy::note_enumeration(double labels) {
  labels_ = labels;
  failures_ = 0;
}

void PenaltyPolicy::note_cuts() { ceiling_ *= kCeilingPerRound; }

std::optional<double> PenaltyPolicy::lowered(double penalty) {
  if (++failures_ >= kMostFailures) return std::nullopt;
  ceiling_ = kCeilingAfterFailure * penalty;
  return penalty / kLongStep;
}

std::optional<double> PenaltyPolicy::raised(double penalty, double rate, double gap,
                                            const Effort& effort) const {
  const double worth =
      std::clamp(kPartOfGap * labels_ / kLongEnumeration, kPartOfGapIfShort, kPartOfGap);
  if (rate * penalty <= worth * gap || gap <= kGapAtHand * penalty) return std::nullopt;
  const double most = most_labels(effort);
  if (kShortStep * penalty >= ceiling_ || labels_ >= kSmallEnumeration * most) return std::nullopt;
  return std::min(ceiling_, penalty * (labels_ < kTinyEnumeration * most ? kLongStep : kShortStep));
}

}  // namespace cmst::lp
