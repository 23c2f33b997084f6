#include "lp/columns/surcharge_policy.hpp"

#include <algorithm>

#include "lp/base/network.hpp"

namespace cmst::lp {
namespace {

// A surcharge that moves the bound by less than this part of the gap is not worth a long listing.
// Short ones cost less than the cuts that would gain as much.
constexpr double kPartOfGap = 0.2;
constexpr double kPartOfGapIfShort = 0.05;
constexpr double kLongListing = 2e5;
// Listings succeed at a few times the gap that a sample covered, but less would gain nothing.
constexpr double kFirstPerSampled = 5;
constexpr double kLeastPartOfGap = 0.03;
// One listing may take about half of all work so far, within what is instant and what is seconds.
constexpr double kWorkPerListedPart = 500;
constexpr double kLeastLimit = 1e5;
constexpr double kLargestLimit = 2e6;
// A listing's size is about exponential in the surcharge. So that takes a long step only from a
// tiny part of the limit, a short one from a small part, and a long one back after a failure.
constexpr double kLongStep = 3;
constexpr double kTinyListing = 0.01;
constexpr double kShortStep = 1.5;
constexpr double kSmallListing = 0.1;
// It then stays well below the one that failed, by a margin that each round of cuts wears away.
constexpr double kCeilingAfterFailure = 0.6;
constexpr double kCeilingPerRound = 2;
// By then it has fallen ninefold, and would gain next to nothing.
constexpr int kMostFailures = 3;

}  // namespace

double SurchargePolicy::first(double gap, double sampled) {
  return std::clamp(kFirstPerSampled * sampled, kLeastPartOfGap * gap, kPartOfGap * gap);
}

double SurchargePolicy::most_parts(double work) {
  return std::clamp(work / kWorkPerListedPart, kLeastLimit, kLargestLimit);
}

void SurchargePolicy::restart() {
  failures_ = 0;
  ceiling_ = kInfinity;
}

void SurchargePolicy::note_listing(double parts) {
  parts_ = parts;
  failures_ = 0;
}

void SurchargePolicy::note_cuts() { ceiling_ *= kCeilingPerRound; }

std::optional<double> SurchargePolicy::lowered(double surcharge) {
  if (++failures_ >= kMostFailures) return std::nullopt;
  ceiling_ = kCeilingAfterFailure * surcharge;
  return surcharge / kLongStep;
}

std::optional<double> SurchargePolicy::raised(double surcharge, double rate, double gap,
                                              double work) const {
  const double worth =
      std::clamp(kPartOfGap * parts_ / kLongListing, kPartOfGapIfShort, kPartOfGap);
  if (rate * surcharge <= worth * gap || gap <= kGapAtHand * surcharge) return std::nullopt;
  const double most = most_parts(work);
  if (kShortStep * surcharge >= ceiling_ || parts_ >= kSmallListing * most) return std::nullopt;
  return std::min(ceiling_, surcharge * (parts_ < kTinyListing * most ? kLongStep : kShortStep));
}

}  // namespace cmst::lp
