#include "lp/base/network.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace cmst::lp {
namespace {

Load demand_divisor(const Problem& problem) {
  Load divisor = 0;
  for (const Load demand : problem.demands()) divisor = std::gcd(divisor, demand);
  return std::max<Load>(divisor, 1);
}

Load reduced_capacity(const Problem& problem) {
  return std::max<Load>(
      1, std::min(problem.capacity(), problem.total_demand()) / demand_divisor(problem));
}

}  // namespace

const char* Network::why_not_indexed(const Problem& problem) {
  if (std::count(problem.demands().begin() + 1, problem.demands().end(), 0) > 0) {
    return "a terminal has no demand";
  }
  const auto levels = static_cast<double>(reduced_capacity(problem));
  const double n = problem.size();
  if (n * levels * (n + levels / 8) > 2e8) {
    return "its tables, which grow with the capacity and the number of vertices, would be too "
           "large";
  }
  return nullptr;
}

Network::Network(const Problem& problem)
    : problem_(problem),
      demands_(problem.demands()),
      capacity_(reduced_capacity(problem)),
      indexed_(why_not_indexed(problem) == nullptr),
      cheapest_(problem.size(), 0) {
  const Load divisor = demand_divisor(problem);
  for (Load& demand : demands_) demand /= divisor;
  total_demand_ = problem.total_demand() / divisor;
  while (coarse(capacity_) > 4096) ++coarsening_;
  longest_column_ = std::max(size(), level(capacity_));

  std::vector<Cost> entering;
  for (Vertex v = 1; v < size(); ++v) {
    entering.clear();
    const Cost gate = problem.cost(v, kRoot);
    problem.for_each_edge(v, [&](Vertex, Cost cost) {
      if (cost <= gate) entering.push_back(cost);
    });
    if (entering.empty()) continue;
    const auto [cheapest, dearest] = std::ranges::minmax(entering);
    cheapest_[v] = cheapest;
    base_ += cheapest;
    dearest_arc_ = std::max(dearest_arc_, dearest - cheapest);
    dearest_tree_ += dearest - cheapest;
    for (std::size_t i = 0; i < entering.size() && unit_ != 1; ++i) {
      unit_ = std::gcd(unit_, entering[i] - cheapest);
    }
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
