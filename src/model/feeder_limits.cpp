#include "model/feeder_limits.hpp"

#include <algorithm>
#include <cstdint>
#include <functional>
#include <numeric>

#include "model/link_loads.hpp"

namespace cmst {
namespace {

// The sums that sets of terminals can have, up to a limit.
class DemandSums {
 public:
  DemandSums(const std::vector<Load>& demands, Load limit) {
    // About a millisecond.
    constexpr Load kMostWordSteps = 1'000'000;
    for (const Load demand : demands) divisor_ = std::gcd(divisor_, demand);
    divisor_ = std::max<Load>(divisor_, 1);
    const Load words = limit / divisor_ / 64 + 1;
    if (words > kMostWordSteps / std::ssize(demands)) return;
    bits_.assign(words, 0);
    bits_[0] = 1;
    for (const Load demand : demands) {
      const Load far = demand / divisor_ / 64;
      const Load near = demand / divisor_ % 64;
      for (Load w = words - 1; w >= far; --w) {
        const std::uint64_t carried = near > 0 && w > far ? bits_[w - far - 1] >> (64 - near) : 0;
        bits_[w] |= bits_[w - far] << near | carried;
      }
    }
  }

  // No set whose demand is within the load has more than this.
  Load round_down(Load load) const {
    Load sum = load / divisor_;
    while (!bits_.empty() && (bits_[sum / 64] >> (sum % 64) & 1U) == 0) --sum;
    return sum * divisor_;
  }

 private:
  Load divisor_ = 0;
  std::vector<std::uint64_t> bits_;
};

Load add_capped(Load a, Load b) { return std::min(a + b, kMaxSum); }

Load sum_of_largest(std::vector<Load> amounts, Load count) {
  std::ranges::sort(amounts, std::greater());
  amounts.resize(std::min<Load>(count, std::ssize(amounts)));
  return std::accumulate(amounts.begin(), amounts.end(), Load{0}, add_capped);
}

}  // namespace

FeederLimits::FeederLimits(const Problem& problem)
    : loads(feeder_loads(problem)),
      feeders(problem.terminals()),
      roots(problem.roots(), {feeders, problem.total_demand()}),
      openings(problem.roots()) {
  for (const RulePtr& rule : problem.rules()) {
    rule->limit_feeders(problem, *this);
    openings = std::min(openings, rule->most_roots());
  }
  const Load total = problem.total_demand();
  loads.most = std::min(loads.most, std::ranges::max(roots, {}, &Root::load).load);
  Load highest = loads.most;
  for (const Root& root : roots) highest = std::max(highest, root.load < total ? root.load : 0);
  const DemandSums sums(problem.demands(), highest);
  loads.most = sums.round_down(loads.most);
  for (Root& root : roots) root.load = root.load < total ? sums.round_down(root.load) : total;
}

Load FeederLimits::heaviest_at(Vertex root) const {
  const Root& own = roots[root];
  const bool may = feeders > 0 && own.feeders > 0 && (own.open || openings > 0);
  return may ? std::min(loads.most, own.load) : -1;
}

void FeederLimits::take(Vertex root, Load load) {
  Root& own = roots[root];
  --feeders;
  openings -= own.open ? 0 : 1;
  own = {own.feeders - 1, own.load - load, true};
}

Load FeederLimits::room_at(Vertex root) const {
  if (heaviest_at(root) < std::max<Load>(1, loads.least)) return 0;
  const Load count = std::min(feeders, roots[root].feeders);
  return count > roots[root].load / loads.most ? roots[root].load : count * loads.most;
}

// A root's room is so many full feeders and perhaps one that is not, and the limit on all feeders
// leaves at best the heaviest of these. Likewise, at best the largest roots are opened.
Load FeederLimits::room() const {
  Load in_full = 0;
  Load at_open = 0;
  std::vector<Load> rests;
  std::vector<Load> at_closed;
  for (Vertex root = 0; root < std::ssize(roots); ++root) {
    const Load own = room_at(root);
    if (own == 0) continue;
    in_full = add_capped(in_full, own / loads.most);
    rests.push_back(own % loads.most);
    if (roots[root].open) {
      at_open = add_capped(at_open, own);
    } else {
      at_closed.push_back(own);
    }
  }
  in_full = std::min(in_full, feeders);
  const Load by_roots = add_capped(at_open, sum_of_largest(std::move(at_closed), openings));
  if (in_full > 0 && in_full > by_roots / loads.most) return by_roots;
  return std::min(by_roots,
                  in_full * loads.most + sum_of_largest(std::move(rests), feeders - in_full));
}

namespace {

// The least value of a limit on feeders that leaves room for the demand, or else its present one.
Load least_that_serves(const FeederLimits& limits, Load& limit, Load demand) {
  Load low = 0;
  for (Load high = limit; low < high;) {
    limit = std::midpoint(low, high);
    limits.room() >= demand ? high = limit : low = limit + 1;
  }
  return low;
}

}  // namespace

Load FeederLimits::fewest(Load demand) const {
  FeederLimits trial = *this;
  return least_that_serves(trial, trial.feeders, demand);
}

Load FeederLimits::fewest_at(Vertex root, Load demand) const {
  FeederLimits trial = *this;
  return least_that_serves(trial, trial.roots[root].feeders, demand);
}

}  // namespace cmst
