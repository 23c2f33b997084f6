#include "lp/base/network.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "model/feeder_limits.hpp"

namespace cmst::lp {
namespace {

// Larger coefficients would make the multistar cuts hard on the LP solver.
constexpr Load kCoarseCapacity = 4096;

Load demand_divisor(const Problem& problem) {
  Load divisor = 0;
  for (const Load demand : problem.demands()) divisor = std::gcd(divisor, demand);
  return std::max<Load>(divisor, 1);
}

// The most demand that each root can serve. Only rules that need loads limit one root's share.
std::vector<Load> root_rooms(const Problem& problem, bool needs_loads) {
  std::vector<Load> rooms(problem.roots(), problem.total_demand());
  if (problem.roots() == 1 || !needs_loads) return rooms;
  const FeederLimits limits(problem);
  for (Vertex root = 0; root < problem.roots(); ++root) rooms[root] = limits.roots[root].load;
  return rooms;
}

}  // namespace

Network::Network(const Problem& problem, std::optional<Load> levels)
    : problem_(problem),
      nearest_(problem),
      demands_(problem.demands()),
      divisor_(demand_divisor(problem)),
      cheapest_(problem.size(), 0) {
  for (const RulePtr& rule : problem.rules()) {
    needs_loads_ = needs_loads_ || rule->needs_loads();
    most_children_ = std::min(most_children_, rule->most_children());
  }
  for (Load& demand : demands_) demand /= divisor_;
  total_demand_ = problem.total_demand() / divisor_;
  capacity_ =
      std::max<Load>(1, std::min(link_loads_.feeders().most, problem.total_demand()) / divisor_);
  while (coarse(capacity_) > kCoarseCapacity) ++coarsening_;
  // The weights know of one root.
  const auto demands = std::span(demands_).subspan(roots() - 1);
  weights_ = levels         ? weights_at(demands, capacity_, *levels)
             : needs_loads_ ? weights_for_loads(demands, capacity_)
                            : choose_weights(demands, capacity_);
  if (needs_loads_) least_load_ = least_demands(demands, weights_);
  const std::vector<Load> own_weights = weights_.of;
  weights_.of.insert(weights_.of.begin(), roots() - 1, 0);
  net_demands_ = demands_;
  net_weights_ = weights_.of;
  for (Vertex root = 0; const Load room : root_rooms(problem, needs_loads_)) {
    heaviest_subtree_ = std::clamp(room / divisor_, heaviest_subtree_, capacity_);
    net_demands_[root] = -(room / divisor_);
    net_weights_[root++] = room < problem.total_demand()
                               ? -heaviest_fitting(demands, own_weights, room / divisor_)
                               : -weights_.total;
  }

  // A common divisor takes a look at every edge and load, and 1 always is one.
  if (size() > kMaxMatrixVertices || needs_loads_ ||
      std::ranges::any_of(problem.rules(), &Rule::has_extra_cost))
    unit_ = 1;
  for (Vertex v = roots(); v < size(); ++v) {
    const Cost dearest = dearest_into(v);
    Cost& cheapest = cheapest_[v] = dearest;
    nearest_.search(v, kInfinity, [&](Vertex, Cost cost) {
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

// No usable arc into the terminal costs more.
Cost Network::dearest_into(Vertex v) const {
  if (canonical()) return std::min(problem_.cost(v, kRoot), problem_.dearest_edge());
  if (!needs_loads_) return problem_.dearest_edge();
  // No LP holds more sites than this, and a survey would have to find every route.
  constexpr int kMostSurveyedInFull = 2'001;
  if (size() > (problem_.survey() ? kMostSurveyedInFull : kMaxMatrixVertices))
    return Problem::max_edge_cost(size());
  Cost dearest = 0;
  problem_.for_each_edge(v, [&](Vertex u, Cost) {
    dearest = std::max(dearest, problem_.cost(u, v, problem_.capacity()));
  });
  return dearest;
}

std::vector<Vertex> Network::all_terminals() const {
  std::vector<Vertex> all(terminals());
  std::iota(all.begin(), all.end(), roots());
  return all;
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
