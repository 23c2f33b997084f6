#include "lp/bound/enumeration_policy.hpp"

#include <algorithm>
#include <cmath>

#include "lp/base/network.hpp"
#include "lp/columns/penalty_policy.hpp"

namespace cmst::lp {
namespace {

// While many workers wait, it is better to branch than to enumerate more than this.
constexpr double kMostLabelsWhileHurried = 1.5e6;
// These take a few milliseconds, which is always affordable.
constexpr double kFewLabels = 4e4;
constexpr double kLeastSample = 4e3;
// Searching a larger sample takes longer than the trees in it are worth.
constexpr double kLargestSample = 2e5;
// About what a label costs, so an enumeration may take as long as the node has so far; four times
// as long if the alternative is to branch.
constexpr double kWorkPerLabel = 400;
constexpr double kWorkPerLabelAtLast = kWorkPerLabel / 4;
// Samples prove nothing, and get a tenth of the work.
constexpr double kWorkPerSampledLabel = 10 * kWorkPerLabel;
// A trial's pool is searched like a node's own, but may be in vain.
constexpr double kWorkPerTrialLabel = 3000;
constexpr double kLargestTrial = 1e6;
// A cache holds subtrees for duals that will soon have moved on, and is scanned again and again.
constexpr double kCachePerSample = 0.6;
constexpr double kLargestFirstCache = 3e4;
// Pricing is dear from about ten milliseconds on. A long search can afford more.
constexpr double kDearPricing = 6e4;
constexpr double kWorkPerDearLabel = 1e5;
// An enumeration that is nearly done is not given up.
constexpr double kOverrun = 1.5;

// Two gaps' square roots must differ by this factor for a slope to be more than noise.
constexpr double kLeastSpread = 1.1;
// A size that was taken under other duals may be off by this factor, and a failure is dear.
constexpr double kStaleCaution = 3;
// A forecast is trusted up to this multiple of a size that was just measured.
constexpr double kTrustedRise = 16;
// Keeps the exponential finite.
constexpr double kLargestLog = 40;
// A sample that covers the whole gap is a pool for the proof, and so may be this many times as
// large.
constexpr double kProofPremium = 3;
// A sample within this factor of its size is not enumerated again.
constexpr double kCloseEnough = 2.5;
// Sizes explode with the gap, so a sample starts at a small part of it and widens in short steps,
// shorter still without a forecast. A step from a gap of next to nothing has a least length.
constexpr double kGapPerFirstSample = 14;
constexpr double kWidening = 4;
constexpr double kBlindWidening = 2.5;
constexpr double kGapPerLeastStep = 100;
constexpr double kLeastBlindStep = 1e-3;

}  // namespace

void EnumerationForecast::record(double gap, double labels, bool whole) {
  const Point point{std::sqrt(gap), std::log(labels)};
  if (fresh_ && last_ && point.root_gap > kLeastSpread * last_->root_gap &&
      point.log_labels > last_->log_labels) {
    const double slope =
        (point.log_labels - last_->log_labels) / (point.root_gap - last_->root_gap);
    slope_ = whole ? slope : std::max(slope_, slope);
    fresh_slope_ = true;
  }
  last_ = point;
  fresh_ = true;
}

double EnumerationForecast::labels_at(double gap) const {
  if (slope_ == 0 || !last_) return kInfinity;
  return (fresh_ ? 1 : kStaleCaution) *
         std::exp(std::min(kLargestLog,
                           last_->log_labels + slope_ * (std::sqrt(gap) - last_->root_gap)));
}

double EnumerationForecast::gap_for(double labels, double whole) const {
  if (!last_ || labels_at(whole) < kProofPremium * labels) return whole;
  const double root = last_->root_gap + (std::log(labels) - last_->log_labels) / slope_;
  return std::min(whole, root > 0 ? root * root : 0.0);
}

double EnumerationForecast::first_gap(double labels, double whole, double penalty) const {
  if (slope_ > 0 && last_) return gap_for(labels, whole);
  return std::max(whole / kGapPerFirstSample, std::min(whole, kGapAtHand * penalty));
}

std::optional<double> EnumerationForecast::wider_gap(double labels, double whole,
                                                     double gap) const {
  if (gap >= whole || !last_ || last_->log_labels > std::log(labels / kCloseEnough))
    return std::nullopt;
  const double most = std::min(whole, std::max(kWidening * gap, whole / kGapPerLeastStep));
  if (slope_ > 0) return std::clamp(gap_for(labels, whole), gap, most);
  return std::min(most, kBlindWidening * gap + kLeastBlindStep);
}

std::optional<double> EnumerationForecast::step_towards(double whole, double least) const {
  const double known = fresh_ ? last_->root_gap * last_->root_gap : 0;
  if (slope_ == 0) {
    const double next = std::max(kBlindWidening * known, whole / kGapPerFirstSample);
    return next < whole ? std::optional(next) : std::nullopt;
  }
  const double labels = labels_at(whole);
  if (labels < std::max(kFewLabels, kTrustedRise * least)) return std::nullopt;
  if (fresh_slope_ && labels < kTrustedRise * std::exp(last_->log_labels)) return std::nullopt;
  // The first step is the smaller by two such rises, so that the second gives the slope.
  const double back = std::log(kTrustedRise / 2) * (fresh_ ? 1 : 2) / slope_;
  const double root = std::max(std::sqrt(whole) - back, std::sqrt(whole / kGapPerFirstSample));
  return root > kLeastSpread * std::sqrt(known) ? std::optional(root * root) : std::nullopt;
}

double labels_to_give_up(double limit, double least, const Parameters& parameters) {
  return std::min(limit + kOverrun * least, kOverrun * parameters.pool_labels);
}

bool pricing_is_dear(double labels, double work) {
  return labels > std::max(kDearPricing, work / kWorkPerDearLabel);
}

double sample_labels(double work) {
  return std::clamp(work / kWorkPerSampledLabel, kLeastSample, kLargestSample);
}

double cache_labels(double work) {
  return std::clamp(kCachePerSample * work / kWorkPerSampledLabel, kLeastSample,
                    kLargestFirstCache);
}

double trial_labels(const Effort& effort) {
  return std::clamp(effort.work / kWorkPerTrialLabel, kFewLabels / 2,
                    std::min(kLargestTrial, effort.parameters.pool_labels / 2));
}

double affordable_labels(double work, bool last_chance, const Effort& effort) {
  const double most = effort.parameters.pool_labels;
  return std::clamp(work / (last_chance ? kWorkPerLabelAtLast : kWorkPerLabel), kFewLabels,
                    effort.host->hurried() ? std::min(most, kMostLabelsWhileHurried) : most);
}

}  // namespace cmst::lp
