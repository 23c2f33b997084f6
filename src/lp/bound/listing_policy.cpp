#include "lp/bound/listing_policy.hpp"

#include <algorithm>
#include <cmath>

#include "lp/base/network.hpp"
#include "lp/columns/surcharge_policy.hpp"

namespace cmst::lp {
namespace {

// A part takes about 100 bytes while a listing runs, so this is what memory allows.
constexpr double kMostParts = 4e6;
// While other ranks wait, splitting the prefix is the better use of the time of a longer listing.
constexpr double kMostPartsWhileAwaited = 1.5e6;
// These take a few milliseconds, which is always affordable.
constexpr double kFewParts = 4e4;
constexpr double kLeastSample = 4e3;
// Searching a larger sample takes longer than the trees in it are worth.
constexpr double kLargestSample = 2e5;
// About what a part costs, so a listing may take as long as the prefix has so far; four times as
// long if the alternative is to branch.
constexpr double kWorkPerPart = 400;
constexpr double kWorkPerPartAtLast = kWorkPerPart / 4;
// Samples prove nothing, and get a tenth of the work.
constexpr double kWorkPerSampledPart = 10 * kWorkPerPart;
// A listing that is nearly done is not given up.
constexpr double kOverrun = 1.5;

// Two gaps' square roots must differ by this factor for a slope to be more than noise.
constexpr double kLeastSpread = 1.1;
// A size that was taken under other duals may be off by this factor, and a failure is dear.
constexpr double kStaleCaution = 3;
// Keeps the exponential finite.
constexpr double kLargestLog = 40;
// The whole gap is a proof, which is worth a sample of this many times the size.
constexpr double kProofPremium = 3;
// A sample within this factor of its size is not listed again.
constexpr double kCloseEnough = 2.5;
// Sizes explode with the gap, so a sample starts at a small part of it and widens in short steps,
// shorter still without a forecast. A gap of next to nothing jumps ahead.
constexpr double kGapPerFirstSample = 10;
constexpr double kWidening = 4;
constexpr double kBlindWidening = 2.5;
constexpr double kGapPerLeastStep = 100;
constexpr double kLeastBlindStep = 1e-3;

}  // namespace

void ListingForecast::record(double gap, double parts, bool whole) {
  const Point point{std::sqrt(gap), std::log(parts)};
  if (fresh_ && last_ && point.root_gap > kLeastSpread * last_->root_gap &&
      point.log_parts > last_->log_parts) {
    const double slope = (point.log_parts - last_->log_parts) / (point.root_gap - last_->root_gap);
    slope_ = whole ? slope : std::max(slope_, slope);
  }
  last_ = point;
  fresh_ = true;
}

double ListingForecast::parts_at(double gap) const {
  if (slope_ == 0 || !last_) return kInfinity;
  return (fresh_ ? 1 : kStaleCaution) *
         std::exp(
             std::min(kLargestLog, last_->log_parts + slope_ * (std::sqrt(gap) - last_->root_gap)));
}

double ListingForecast::gap_for(double parts, double whole) const {
  if (!last_ || parts_at(whole) < kProofPremium * parts) return whole;
  const double root = last_->root_gap + (std::log(parts) - last_->log_parts) / slope_;
  return std::min(whole, root > 0 ? root * root : 0.0);
}

double ListingForecast::first_gap(double parts, double whole, double surcharge) const {
  if (slope_ > 0 && last_) return gap_for(parts, whole);
  return std::max(whole / kGapPerFirstSample, std::min(whole, kGapAtHand * surcharge));
}

std::optional<double> ListingForecast::wider_gap(double parts, double whole, double gap) const {
  if (gap >= whole || !last_ || last_->log_parts > std::log(parts / kCloseEnough))
    return std::nullopt;
  const double most = std::min(whole, std::max(kWidening * gap, whole / kGapPerLeastStep));
  if (slope_ > 0) return std::clamp(gap_for(parts, whole), gap, most);
  return std::min(most, kBlindWidening * gap + kLeastBlindStep);
}

double parts_to_give_up(double limit, double least) {
  return std::min(limit + kOverrun * least, kOverrun * kMostParts);
}

double sample_parts(double work) {
  return std::clamp(work / kWorkPerSampledPart, kLeastSample, kLargestSample);
}

// A stock saves listings, which is worth twice the work, but is scanned at every pricing.
double stock_parts(double work) {
  return std::clamp(2 * work / kWorkPerSampledPart, kLeastSample, kLargestSample / 2);
}

double affordable_parts(double work, bool last_chance, bool awaited) {
  return std::clamp(work / (last_chance ? kWorkPerPartAtLast : kWorkPerPart), kFewParts,
                    awaited ? kMostPartsWhileAwaited : kMostParts);
}

}  // namespace cmst::lp
