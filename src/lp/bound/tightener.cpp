#include "lp/bound/tightener.hpp"

#include <algorithm>
#include <utility>

namespace cmst::lp {
namespace {

// So much work at most passes between two calls of Plan::after_round.
constexpr double kLongestSilence = 3e8;
// What failed is tried again once the work has grown by this factor, which limits the waste.
constexpr double kRetryAfter = 2;
// A listing is given up at so many times the size aimed at: forecasts err by about that much, and
// more for a sample, which has few listings to go on.
constexpr double kSampleMargin = 6;
constexpr double kPoolMargin = 2;
// Sizes explode with the gap, so a listing that fails is seldom just too long.
constexpr double kFailedListing = 4;
// A sample takes so many listings at most. One that fails is tried twice at a narrower gap, and
// then at none.
constexpr int kSampleAttempts = 6;
constexpr int kNarrowings = 2;
constexpr double kNarrowing = 4;
// A sample is searched first unless the whole gap takes less than this part of what is affordable.
constexpr double kCheapPool = 0.3;
// A gap of so many times the known one is far behind. Cuts pay while they close this much of it.
constexpr double kFarBehind = 2.5;
constexpr Patience kCutsStillPay{0.04, 2};
// Under proper pricing, subset rows make listings longer, so the root takes them only once the
// other cuts slow down. Each round then takes a few listings, and must gain more than a cheap one.
constexpr Patience kSetCutsSuffice{0.06, 1};
constexpr Patience kListingsPay{0.02, 2};
// Keeps rounds from going on for ever on a gap of next to nothing.
constexpr double kLeastGap = 0.1;

}  // namespace

bool Patience::exhausted(const std::vector<double>& bounds, double gap) const {
  return std::ssize(bounds) > window &&
         bounds.back() - bounds.end()[-1 - window] <= window * least_gain * (gap + kLeastGap);
}

std::shared_ptr<Pool> Tightener::list(double gap, double limit) {
  const double least = relaxation_.least_parts();
  const double most = parts_to_give_up(limit, least);
  auto [pool, parts] = relaxation_.list_subtrees(gap, static_cast<std::int64_t>(most));
  if (!pool && !effort_.carry_on()) return nullptr;
  const double beyond =
      pool ? std::max(static_cast<double>(parts) - least, 0.0) + 1 : kFailedListing * limit;
  forecast_.record(gap, beyond, pool != nullptr);
  return std::move(pool);
}

// Lists with growing gaps up to about this size, and sets `gap` to the one reached.
std::shared_ptr<Pool> Tightener::sample(double parts, double& gap) {
  double next = forecast_.first_gap(parts, relaxation_.gap(), relaxation_.domain().surcharge);
  forecast_.age();
  std::shared_ptr<Pool> pool;
  for (int attempt = 0; attempt < kSampleAttempts && effort_.carry_on(); ++attempt) {
    auto larger = list(next, kSampleMargin * parts);
    if (!larger) {
      if (pool || next == 0) break;
      next = attempt < kNarrowings ? next / kNarrowing : 0;
      continue;
    }
    pool = std::move(larger);
    gap = next;
    const std::optional<double> wider = forecast_.wider_gap(parts, relaxation_.gap(), gap);
    if (!wider) break;
    next = *wider;
  }
  return pool;
}

Start Tightener::sample_start(double& gap) {
  auto pool = sample(sample_parts(effort_.work), gap);
  Start start = relaxation_.save();
  start.domain = {Formulation::kPool, start.domain.arcs, std::move(pool)};
  return start;
}

// A sample is the first stock, unless it turns out to cover the whole gap.
bool Tightener::try_proper() {
  if (!relaxation_.can_list() || relaxation_.proper() || effort_.work < proper_after_) {
    return false;
  }
  double gap = 0;
  const auto pool = sample(stock_parts(effort_.work), gap);
  if (!pool) {
    if (effort_.carry_on()) proper_after_ = kRetryAfter * effort_.work;
  } else if (gap >= relaxation_.gap()) {
    relaxation_.use_pool(pool, nullptr);
  } else {
    relaxation_.reduce();
    relaxation_.use_proper(pool, SurchargePolicy::first(relaxation_.gap(), gap));
    forecast_.age();
  }
  return pool != nullptr;
}

// If listing the whole gap would cost too much, a sample of the cheapest subtrees often holds a
// better tree, and that narrows the gap.
bool Tightener::try_pool(const Plan& plan, bool last_chance) {
  if (!relaxation_.can_list()) return false;
  const auto affordable = [&] {
    return affordable_parts(effort_.work - began_, last_chance, effort_.host->awaited());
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
  if (forecast_.parts_at(relaxation_.gap()) > kCheapPool * affordable() && plan.try_sample) {
    layout = plan.try_sample(make_start, last_chance && relaxation_.decisions().empty());
  }
  if (relaxation_.closed()) return false;
  if (gap < relaxation_.gap()) {
    if (forecast_.knows_growth() ? forecast_.parts_at(relaxation_.gap()) > affordable()
                                 : !last_chance)
      return false;
    pool = list(relaxation_.gap(), kPoolMargin * affordable());
    if (!pool) return false;
  }
  relaxation_.use_pool(std::move(pool), layout ? &*layout : nullptr);
  return true;
}

// Listings are short only under duals that the cuts have tamed. So cuts come first while the bound
// is far behind what is known, and after a listing has failed for as long as they pay.
bool Tightener::cuts_come_first(const Plan& plan, const std::vector<double>& bounds) const {
  if (relaxation_.proper()) return false;
  const Cost cutoff = effort_.host->cutoff();
  const bool behind = static_cast<double>(cutoff - relaxation_.bound_cost()) >
                      kFarBehind * static_cast<double>(cutoff - plan.known_bound);
  return behind || (proper_after_ > began_ && !kCutsStillPay.exhausted(bounds, relaxation_.gap()));
}

bool Tightener::run(const Plan& plan) {
  began_ = effort_.work;
  Rounds first;
  auto& [bounds, subset_rows] = plan.so_far != nullptr ? *plan.so_far : first;
  if (!relaxation_.decisions().empty()) subset_rows = true;
  const auto over = [&] { return !effort_.carry_on() || relaxation_.closed(); };
  for (bool cuts_left = true;;) {
    const bool was_proper = relaxation_.proper();
    while (!relaxation_.converge(kLongestSilence)) {
      if (!plan.after_round()) return false;
    }
    if (was_proper && !relaxation_.proper()) {
      proper_after_ = kRetryAfter * effort_.work;
      forecast_.age();
    }
    if (over()) return true;
    const bool go_on = plan.after_round();
    if (over()) return true;

    if (!go_on) return false;
    bounds.push_back(relaxation_.bound());
    if (relaxation_.proper() && !subset_rows &&
        (!cuts_left || kSetCutsSuffice.exhausted(bounds, relaxation_.gap()))) {
      subset_rows = cuts_left = true;
      bounds = {relaxation_.bound()};
    }
    const bool last = !cuts_left || plan.patience.exhausted(bounds, relaxation_.gap()) ||
                      (relaxation_.proper() && kListingsPay.exhausted(bounds, relaxation_.gap()));
    if ((last || !cuts_come_first(plan, bounds)) && (try_proper() || try_pool(plan, last))) {
      bounds.clear();
      cuts_left = true;
      continue;
    }
    if (over()) return true;
    relaxation_.reduce();
    if (last) return true;
    cuts_left = relaxation_.separate(subset_rows) > 0;
    if (!cuts_left && relaxation_.domain().formulation != Formulation::kSubtrees) return true;
  }
}

}  // namespace cmst::lp
