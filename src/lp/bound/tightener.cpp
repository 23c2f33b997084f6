#include "lp/bound/tightener.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace cmst::lp {
namespace {

// A part takes about 100 bytes while a listing runs.
constexpr double kMostParts = 4e6;
constexpr double kLongestSilence = 3e8;

}  // namespace

double Tightener::expected_parts(double gap) const {
  if (slope_ == 0 || !last_) return kInfinity;
  return std::exp(std::min(40.0, last_->log_parts + slope_ * (std::sqrt(gap) - last_->root_gap)));
}

// A listing that fails, and was not just stopped, is taken to be twice its limit.
std::shared_ptr<Pool> Tightener::list(double gap, double limit) {
  const double least = relaxation_.least_parts();
  const double most = std::min(limit + 1.5 * least, 1.5 * kMostParts);
  auto [pool, parts] = relaxation_.list_subtrees(gap, static_cast<std::int64_t>(most));
  if (!pool && !effort_.carry_on()) return nullptr;
  const double beyond = pool ? std::max(static_cast<double>(parts) - least, 0.0) + 1 : 2 * limit;
  const Point point{std::sqrt(gap), std::log(beyond)};
  if (last_ && point.root_gap > 1.1 * last_->root_gap && point.log_parts > last_->log_parts) {
    const double slope = (point.log_parts - last_->log_parts) / (point.root_gap - last_->root_gap);
    slope_ = pool ? slope : std::max(slope_, slope);
  }
  last_ = point;
  return std::move(pool);
}

// Lists with growing gaps up to about this size, and sets `gap` to the one reached.
std::shared_ptr<Pool> Tightener::sample(double parts, double& gap) {
  const auto fitting = [&] {
    const double root = last_->root_gap + (std::log(parts) - last_->log_parts) / slope_;
    if (expected_parts(relaxation_.gap()) < 3 * parts) return relaxation_.gap();
    return std::min(relaxation_.gap(), root > 0 ? root * root : 0.0);
  };
  const double at_hand = std::min(relaxation_.gap(), kGapAtHand * relaxation_.domain().surcharge);
  double next = slope_ > 0 && last_ ? fitting() : std::max(relaxation_.gap() / 10, at_hand);
  last_.reset();
  std::shared_ptr<Pool> pool;
  for (int attempt = 0; attempt < 6 && effort_.carry_on(); ++attempt) {
    auto larger = list(next, 6 * parts);
    if (!larger) {
      if (pool || next == 0) break;
      next = attempt < 2 ? next / 4 : 0;
      continue;
    }
    pool = std::move(larger);
    gap = next;
    if (gap >= relaxation_.gap() || last_->log_parts > std::log(parts / 2.5)) break;
    const double most = std::min(relaxation_.gap(), std::max(4 * gap, relaxation_.gap() / 100));
    next = slope_ > 0 ? std::clamp(fitting(), gap, most) : std::min(most, 2.5 * gap + 1e-3);
  }
  return pool;
}

Start Tightener::sample_start(double& gap) {
  auto pool = sample(std::clamp(effort_.work / 4000, 4e3, 2e5), gap);
  Start start = relaxation_.save();
  start.domain = {Formulation::kPool, start.domain.arcs, std::move(pool)};
  return start;
}

// A sample is the first stock, unless it turns out to cover the whole gap.
bool Tightener::try_canonical() {
  if (!relaxation_.can_list() || relaxation_.canonical() || effort_.work < canonical_after_) {
    return false;
  }
  double gap = 0;
  const auto pool = sample(std::clamp(effort_.work / 2000, 4e3, 1e5), gap);
  if (!pool) {
    if (effort_.carry_on()) canonical_after_ = 2 * effort_.work;
  } else if (gap >= relaxation_.gap()) {
    relaxation_.use_pool(pool, nullptr);
  } else {
    relaxation_.reduce();
    relaxation_.use_canonical(pool, 0.2 * relaxation_.gap());
    last_.reset();
  }
  return pool != nullptr;
}

// A listing may cost about as much as the prefix has so far. If it would cost more, a sample of the
// cheapest subtrees often holds a better tree, and that narrows the gap. While other ranks wait,
// splitting the prefix is the better use of the time that a long listing takes.
bool Tightener::try_pool(const Plan& plan, bool last_chance) {
  if (!relaxation_.can_list()) return false;
  const auto affordable = [&] {
    const double parts = (effort_.work - began_) / (last_chance ? 100 : 400);
    return std::clamp(parts, 4e4, effort_.host->awaited() ? 1.5e6 : kMostParts);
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
  if (expected_parts(relaxation_.gap()) > 0.3 * affordable() && plan.try_sample) {
    layout = plan.try_sample(make_start, last_chance && relaxation_.decisions().empty());
  }
  if (relaxation_.closed()) return false;
  if (gap < relaxation_.gap()) {
    if (slope_ > 0 ? expected_parts(relaxation_.gap()) > affordable() : !last_chance) return false;
    pool = list(relaxation_.gap(), 2 * affordable());
    if (!pool) return false;
  }
  relaxation_.use_pool(std::move(pool), layout ? &*layout : nullptr);
  return true;
}

void Tightener::run(const Plan& plan) {
  began_ = effort_.work;
  std::vector<double> bounds;
  const auto over = [&] { return !effort_.carry_on() || relaxation_.closed(); };
  for (bool cuts_left = true;;) {
    const bool was_canonical = relaxation_.canonical();
    while (!relaxation_.converge(kLongestSilence)) plan.after_round();
    if (was_canonical && !relaxation_.canonical()) {
      canonical_after_ = 2 * effort_.work;
      last_.reset();
    }
    if (over()) return;
    plan.after_round();
    if (over()) return;

    bounds.push_back(relaxation_.bound());
    const bool stalled = std::ssize(bounds) > plan.window &&
                         bounds.back() - bounds.end()[-1 - plan.window] <=
                             plan.window * plan.least_gain * (relaxation_.gap() + 0.1);
    if (try_canonical() || try_pool(plan, stalled || !cuts_left)) {
      bounds.clear();
      cuts_left = true;
      continue;
    }
    if (over()) return;
    relaxation_.reduce();
    if (stalled || !cuts_left) return;
    cuts_left = relaxation_.separate() > 0;
    if (!cuts_left && relaxation_.domain().formulation != Formulation::kSubtrees) return;
  }
}

}  // namespace cmst::lp
