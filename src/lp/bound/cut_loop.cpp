#include "lp/bound/cut_loop.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace cmst::lp {
namespace {

// So much work at most passes between two calls of Plan::after_round.
constexpr double kLongestSilence = 3e8;
// What failed is tried again once the work has grown by this factor, which limits the waste.
constexpr double kRetryAfter = 2;
// An enumeration is given up at so many times the labels aimed at. Forecasts err by about that
// much, and more for a sample, which has few earlier enumerations to go by.
constexpr double kSampleMargin = 6;
constexpr double kTrialMargin = 3;
constexpr double kPoolMargin = 2;
// Sizes explode with the gap, so a failed enumeration is taken to need so many times its aim.
constexpr double kFailedEnumeration = 4;
// A sample takes so many enumerations at most. One that fails is tried twice at a narrower gap, and
// then at none.
constexpr int kSampleAttempts = 6;
constexpr int kNarrowings = 2;
constexpr double kNarrowing = 4;
// A pool that is forecast to need less than this part of the affordable labels needs no sample
// first.
constexpr double kCheapPool = 0.3;
// A trial's gap is rounded to a cost: up from this far below, or by this factor to reach the first.
constexpr double kRoundingUp = 0.3;
constexpr double kStretch = 1.4;
// See cuts_come_first.
constexpr double kFarBehind = 2.5;
constexpr TailingOff kCutsStillPay{0.04, 2};
// Subset rows make enumerations longer, so the root node takes them only once the other cuts tail
// off like this. Every round with enumerations is dear, and must gain more than one on q-arbs.
constexpr TailingOff kSetCutsSuffice{0.06, 1};
constexpr TailingOff kEnumerationsPay{0.02, 2};
// Keeps rounds from going on for ever on a gap of next to nothing.
constexpr double kLeastGap = 0.1;

}  // namespace

bool TailingOff::reached(const std::vector<double>& bounds, double gap) const {
  return std::ssize(bounds) > window &&
         bounds.back() - bounds.end()[-1 - window] <= window * least_gain * (gap + kLeastGap);
}

std::shared_ptr<Pool> CutLoop::enumerate(double gap, double limit) {
  const double least = relaxation_.least_labels();
  const double most = labels_to_give_up(limit, least, effort_.parameters);
  auto [pool, labels, whole] = relaxation_.enumerate(gap, static_cast<std::int64_t>(most));
  if (!pool && !effort_.carry_on()) return nullptr;
  const double beyond =
      pool ? std::max(static_cast<double>(labels) - least, 0.0) + 1 : kFailedEnumeration * limit;
  forecast_.record(gap, beyond, pool != nullptr);
  return std::move(pool);
}

// Enumerates with growing gaps up to about so many labels, and sets `gap` to the one reached. From
// `least_gap` on, if that is given, it takes only gaps that end at a cost.
std::shared_ptr<Pool> CutLoop::sample(double labels, double& gap, double least_gap) {
  double next = forecast_.first_gap(labels, relaxation_.gap(), relaxation_.domain().penalty);
  forecast_.age();
  std::shared_ptr<Pool> pool;
  for (int attempt = 0; attempt < kSampleAttempts && effort_.carry_on(); ++attempt) {
    if (least_gap > 0 && next < relaxation_.gap() && next * kStretch > least_gap) {
      next = least_gap + std::floor(std::max(next - least_gap, 0.0) + kRoundingUp);
      next = std::min(next, relaxation_.gap());
      if (pool && next <= gap) break;
    }
    auto larger = enumerate(next, (least_gap > 0 ? kTrialMargin : kSampleMargin) * labels);
    if (!larger) {
      if (pool || next == 0) break;
      next = attempt < kNarrowings ? next / kNarrowing : 0;
      continue;
    }
    pool = std::move(larger);
    gap = next;
    const std::optional<double> wider = forecast_.wider_gap(labels, relaxation_.gap(), gap);
    if (!wider) break;
    next = *wider;
  }
  return pool;
}

Start CutLoop::sample_start(double& gap) {
  auto pool = sample(sample_labels(effort_.work), gap);
  Start start = relaxation_.save();
  start.domain = {Formulation::kPool, start.domain.arcs, std::move(pool)};
  return start;
}

// A sample becomes the first cache of pricing by enumeration, or the pool if it covers the whole
// gap.
bool CutLoop::try_elementary() {
  if (!relaxation_.can_enumerate() || relaxation_.enumerates() ||
      effort_.work < elementary_after_ || !effort_.parameters.elementary_pricing) {
    return false;
  }
  double gap = 0;
  const auto pool = sample(cache_labels(effort_.work), gap);
  if (!pool) {
    if (effort_.carry_on()) elementary_after_ = kRetryAfter * effort_.work;
  } else if (gap >= relaxation_.gap()) {
    relaxation_.use_pool(pool, nullptr);
  } else {
    relaxation_.reduce();
    relaxation_.price_by_enumeration(pool, PenaltyPolicy::first(relaxation_.gap(), gap));
    forecast_.age();
  }
  return pool != nullptr;
}

// Whether a pool would take at most so many labels. A failed enumeration is dear and forecasts are
// rough, so this first tries smaller gaps, until the whole one is only a short step further.
bool CutLoop::pool_is_near(double labels) {
  const double whole = relaxation_.gap();
  for (int attempt = 0; attempt < kSampleAttempts; ++attempt) {
    if (forecast_.knows_growth() && forecast_.labels_at(whole) > labels) return false;
    const std::optional<double> step = forecast_.step_towards(whole, relaxation_.least_labels());
    if (!step) return true;
    if (!enumerate(*step, labels / kSampleMargin)) return false;
  }
  return false;
}

// If enumerating the whole gap would cost too much, a sample of the cheapest subtrees often holds a
// better tree, and that narrows the gap.
bool CutLoop::try_pool(const Plan& plan, bool last_chance) {
  if (!relaxation_.can_enumerate()) return false;
  const auto affordable = [&] {
    return affordable_labels(effort_.work - began_, last_chance, effort_);
  };
  std::shared_ptr<const Pool> pool;
  double gap = -1;
  std::optional<Layout> layout;
  const auto make_start = [&] {
    Start start = sample_start(gap);
    pool = start.domain.pool;
    if (gap >= relaxation_.gap()) start.domain.pool = nullptr;  // The proof itself will search it.
    return start;
  };
  if (forecast_.labels_at(relaxation_.gap()) > kCheapPool * affordable() && plan.try_sample) {
    layout = plan.try_sample(make_start, last_chance && relaxation_.decisions().empty());
  }
  if (relaxation_.closed()) return false;
  if (gap < relaxation_.gap()) {
    if ((!forecast_.knows_growth() && !last_chance) || !pool_is_near(affordable())) return false;
    pool = enumerate(relaxation_.gap(), kPoolMargin * affordable());
    if (!pool) return false;
  }
  relaxation_.use_pool(std::move(pool), layout ? &*layout : nullptr);
  return true;
}

// True if the enumeration has covered the whole gap after all, and so the node has a pool.
bool CutLoop::try_trial(const Plan& plan) {
  if (!relaxation_.can_enumerate()) return false;
  const Cost bound = std::max(plan.known_bound, relaxation_.bound_cost());
  double gap = 0;
  auto pool = sample(trial_labels(effort_), gap, relaxation_.gap_to_cover(bound));
  if (!pool) return false;
  const Cost ceiling = relaxation_.ceiling_for(gap);
  if (gap >= relaxation_.gap()) {
    relaxation_.use_pool(std::move(pool), nullptr);
    return true;
  }
  if (ceiling > bound) *plan.trial = {ceiling, std::move(pool)};
  return false;
}

// Enumerations are short only under duals that cuts have already improved. So the loop adds more
// cuts first in three cases: in the root node's first round, while this LP's gap is several times
// that of the node's known bound, and, after an enumeration has failed at this node, for as long as
// cuts still raise the bound.
bool CutLoop::cuts_come_first(const Plan& plan, const std::vector<double>& bounds) const {
  if (relaxation_.enumerates()) return false;
  if (relaxation_.decisions().empty() && bounds.size() == 1) return true;
  const Cost cutoff = relaxation_.cutoff();
  const bool behind = static_cast<double>(cutoff - relaxation_.bound_cost()) >
                      kFarBehind * static_cast<double>(cutoff - plan.known_bound);
  return behind ||
         (elementary_after_ > began_ && !kCutsStillPay.reached(bounds, relaxation_.gap()));
}

bool CutLoop::run(const Plan& plan) {
  began_ = effort_.work;
  forecast_.age();
  Rounds first;
  auto& [bounds, subset_rows] = plan.so_far != nullptr ? *plan.so_far : first;
  if (!relaxation_.decisions().empty()) subset_rows = true;
  const auto over = [&] { return !effort_.carry_on() || relaxation_.closed(); };
  for (bool cuts_left = true;;) {
    const bool was_elementary = relaxation_.enumerates();
    while (!relaxation_.converge(kLongestSilence)) {
      if (!plan.after_round()) return false;
    }
    if (was_elementary && !relaxation_.enumerates()) {
      elementary_after_ = kRetryAfter * effort_.work;
      forecast_.age();
    }
    if (over()) return true;
    const bool go_on = plan.after_round();
    if (over()) return true;

    if (!go_on) return false;
    bounds.push_back(relaxation_.bound());
    if (relaxation_.enumerates() && !subset_rows &&
        (!cuts_left || kSetCutsSuffice.reached(bounds, relaxation_.gap()))) {
      subset_rows = cuts_left = true;
      bounds = {relaxation_.bound()};
    }
    const bool last =
        !cuts_left || (subset_rows && pricing_is_dear(relaxation_.least_labels(), effort_.work)) ||
        plan.tailing_off.reached(bounds, relaxation_.gap()) ||
        (relaxation_.enumerates() && kEnumerationsPay.reached(bounds, relaxation_.gap()));
    if ((last || !cuts_come_first(plan, bounds)) &&
        (try_elementary() ||
         (last && plan.trial != nullptr ? try_trial(plan) : try_pool(plan, last)))) {
      bounds.clear();
      cuts_left = true;
      continue;
    }
    if (over()) return true;
    relaxation_.reduce();
    forecast_.age();
    if (last) return true;
    cuts_left = relaxation_.separate(subset_rows) > 0;
    if (!cuts_left && !relaxation_.domain().formulation.dynamic_program) return true;
  }
}

}  // namespace cmst::lp
