#include "lp/base/network.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "model/nearest.hpp"

namespace cmst::lp {
namespace {

// Larger coefficients would make the multistar cuts hard on the LP solver.
constexpr Load kCoarseCapacity = 4096;

Load demand_divisor(const Problem& problem) {
  Load divisor = 0;
  for (const Load demand : problem.demands()) divisor = std::gcd(divisor, demand);
  return std::max<Load>(divisor, 1);
}

}  // namespace

Network::Network(const Problem& problem, std::optional<Load> levels)
    : problem_(problem), demands_(problem.demands()), cheapest_(problem.size(), 0) {
  const Load divisor = demand_divisor(problem);
  for (Load& demand : demands_) demand /= divisor;
  total_demand_ = problem.total_demand() / divisor;
  capacity_ = std::max<Load>(1, std::min(problem.capacity(), problem.total_demand()) / divisor);
  while (coarse(capacity_) > kCoarseCapacity) ++coarsening_;
  weights_ =
      levels ? weights_at(demands_, capacity_, *levels) : choose_weights(demands_, capacity_);

  // A common divisor takes a look at every edge, and 1 always is one.
  if (size() > kMaxMatrixVertices) unit_ = 1;
  const NearestIndex index(problem);
  for (Vertex v = 1; v < size(); ++v) {
    const Cost dearest = std::min(problem.cost(v, kRoot), problem.dearest_edge());
    Cost& cheapest = cheapest_[v] = dearest;
    index.search(v, kInfinity, [&](Vertex, Cost cost) {
      cheapest = std::min(cheapest, cost);
      return cheapest < Cost{1} << 53 ? static_cast<double>(cheapest) : kInfinity;
    });
    base_ += cheapest;
    dearest_arc_ = std::max(dearest_arc_, dearest - cheapest);
    dearest_tree_ += dearest - cheapest;
    if (unit_ == 1) continue;
    problem.for_each_edge(v, [&](Vertex, Cost cost) {
      if (cost <= dearest && unit_ != 1) unit_ = std::gcd(unit_, cost - cheapest);
    });
  }
  unit_ = std::max<Cost>(unit_, 1);
  dearest_arc_ /= unit_;
  dearest_tree_ /= unit_;
}

void Network::cap_arcs(Cost cutoff) {
  constexpr Cost kFactor = 256;
  const Cost beyond = target(cutoff) + 2;
  if (dearest_arc_ / kFactor > beyond) dearest_arc_ = kFactor * beyond;
}

Cost Network::target(Cost cutoff) const {
  return cutoff <= base_ ? -1 : std::min(dearest_tree_, (cutoff - 1 - base_) / unit_);
}

Cost Network::cost_of(double units) const {
  const double within = std::clamp(std::ceil(units), 0.0, static_cast<double>(kMaxSum));
  return base_ + unit_ * std::min(static_cast<Cost>(within), dearest_tree_ + 1);
}

double Network::subtree_size() const {
  return terminals() * static_cast<double>(capacity_) /
         static_cast<double>(std::max(total_demand_, capacity_));
}

}  // namespace cmst::lp
