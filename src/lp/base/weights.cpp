#include "lp/base/weights.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace cmst::lp {
namespace {

__extension__ using Wide = __int128;

// A level slows the dynamic program about as much as this part more room in a subtree weakens its
// bound. Above so many vertices that program is all that there is time for, and a level counts for
// more.
constexpr double kRoomPerLevel = 2e-4;
constexpr double kManyVertices = 300;
// No finer scale pays at that rate.
constexpr Load kMostLevels = 600;
// Up to this capacity the levels tell the loads, if a rule needs those.
constexpr Load kMostLevelsForLoads = 200;
// The scales tried differ by about this part, or by more where they would sort too many demands.
constexpr double kFinestStep = 0.03;
constexpr double kStepPerVertex = 1e-5;

// Each terminal's weight and demand, those of most weight for their demand first.
std::vector<std::pair<Load, Load>> densest_first(std::span<const Load> demands,
                                                 const std::vector<Load>& weights) {
  std::vector<std::pair<Load, Load>> items;
  for (std::size_t v = 1; v < demands.size(); ++v) items.emplace_back(weights[v], demands[v]);
  std::ranges::sort(items, [](const auto& a, const auto& b) {
    return Wide{a.first} * b.second > Wide{b.first} * a.second;
  });
  return items;
}

}  // namespace

// Dantzig's bound for the knapsack: no set that fits weighs more than the terminals of most weight
// for their demand do, with the fitting part of the first that does not fit.
Load heaviest_fitting(std::span<const Load> demands, const std::vector<Load>& weights, Load room) {
  Load sum = 0;
  for (const auto& [weight, demand] : densest_first(demands, weights)) {
    if (demand > room) return sum + static_cast<Load>(Wide{weight} * room / demand);
    room -= demand;
    sum += weight;
  }
  return sum;
}

Weights weights_at(std::span<const Load> demands, Load capacity, Load levels) {
  Weights weights{std::vector<Load>(demands.size(), 0)};
  Load divisor = 0;
  for (std::size_t v = 1; v < demands.size(); ++v) {
    const Wide scaled = Wide{std::min(demands[v], capacity)} * (levels + 1) / (capacity + 1);
    weights.of[v] = std::max<Load>(1, static_cast<Load>(scaled));
    divisor = std::gcd(divisor, weights.of[v]);
  }
  for (Load& weight : weights.of) weights.total += weight /= std::max<Load>(divisor, 1);
  weights.limit = std::max(
      {Load{1}, std::ranges::max(weights.of), heaviest_fitting(demands, weights.of, capacity)});
  return weights;
}

Weights choose_weights(std::span<const Load> demands, Load capacity) {
  const auto n = static_cast<double>(demands.size());
  const double per_level = kRoomPerLevel * std::sqrt(std::max(1.0, n / kManyVertices));
  // The subtrees that the weights need, at least, stand for how much room they leave.
  const auto total = static_cast<double>(std::reduce(demands.begin(), demands.end()));
  const double subtrees = std::max(1.0, total / static_cast<double>(capacity));
  const auto loss = [&](const Weights& weights) {
    const auto limit = static_cast<double>(weights.limit);
    return subtrees * limit / std::max(1.0, static_cast<double>(weights.total)) + per_level * limit;
  };
  Weights best = weights_at(demands, capacity, std::min(capacity, kMostLevels));
  if (std::ranges::all_of(demands.subspan(1), [](Load demand) { return demand == 1; })) return best;
  const double step = std::max(kFinestStep, kStepPerVertex * n);
  for (Load levels = 1; levels < kMostLevels;
       levels += 1 + static_cast<Load>(step * static_cast<double>(levels))) {
    Weights other = weights_at(demands, capacity, levels);
    if (loss(other) < loss(best)) best = std::move(other);
  }
  return best;
}

// A terminal without demand weighs 1. If a unit of demand outweighs all of those together, no
// number of them passes for a load, and least_demands is exact.
Weights weights_for_loads(std::span<const Load> demands, Load capacity) {
  if (capacity > kMostLevelsForLoads) return choose_weights(demands, capacity);
  const Load zeros = std::ranges::count(demands.subspan(1), 0);
  Load most =
      static_cast<double>(demands.size()) <= kManyVertices ? kMostLevels : kMostLevelsForLoads;
  const Load unit = std::clamp<Load>(most / (capacity + 1), 1, zeros + 1);
  return weights_at(demands, capacity, unit * (capacity + 1) - 1);
}

// Dantzig's bound the other way round.
std::vector<Load> least_demands(std::span<const Load> demands, const Weights& weights) {
  std::vector<Load> least{0};
  for (const auto& [weight, demand] : densest_first(demands, weights.of)) {
    const Load before = least.back();
    for (Load part = 1; part <= weight && std::ssize(least) <= weights.limit; ++part) {
      least.push_back(before + static_cast<Load>((Wide{demand} * part + weight - 1) / weight));
    }
  }
  least.resize(weights.limit + 1, least.back());
  return least;
}

}  // namespace cmst::lp
