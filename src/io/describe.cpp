#include "io/describe.hpp"

#include <fmt/format.h>

#include "io/text/decimal.hpp"
#include "io/text/text.hpp"

namespace cmst::io {

std::string format_cost(const Dataset& dataset, Cost cost) {
  return format_scaled(cost, dataset.cost_decimals);
}

std::string format_load(const Dataset& dataset, Load load) {
  return format_scaled(load, dataset.load_decimals);
}

double relative_gap(Cost cost, Cost lower_bound) {
  if (lower_bound >= cost || cost == 0) return 0;
  return static_cast<double>(cost - lower_bound) / static_cast<double>(cost);
}

std::string describe(const Dataset& dataset, const Obstacle& obstacle) {
  const std::string terminal = quote(dataset.labels[obstacle.vertex]);
  const std::string root = quote(dataset.labels[kRoot]);
  const std::string capacity = format_load(dataset, dataset.problem.capacity());
  if (obstacle.kind == Obstacle::Kind::kOverCapacity) {
    return fmt::format("vertex {} has a demand of {}, above the capacity {}", terminal,
                       format_load(dataset, dataset.problem.demand(obstacle.vertex)), capacity);
  }
  if (obstacle.kind == Obstacle::Kind::kUnreachable) {
    return fmt::format("vertex {} cannot reach the root {}: no path joins them", terminal, root);
  }
  return fmt::format(
      "vertex {} cannot reach the root {}: every path carries more than the "
      "capacity {}",
      terminal, root, capacity);
}

}  // namespace cmst::io
