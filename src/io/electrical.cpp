#include "io/electrical.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace cmst::io {

double current_in(const Dataset& dataset, const Branch& branch) {
  return cable_of(dataset, branch)->conductor->amperes * static_cast<double>(branch.load);
}

std::optional<ElectricalResult> electrical_result(const Dataset& dataset,
                                                  const std::vector<Branch>& branches) {
  if (branches.empty() || !has_datasheet(dataset) || !dataset.cables[0].conductor->resistance)
    return std::nullopt;
  const double cosine = dataset.power_factor;
  const double sine = std::sqrt(1 - cosine * cosine);
  ElectricalResult result;
  std::vector<double> volts(dataset.problem.size(), 0);
  std::vector<double> share(dataset.problem.size(), 0);
  // Parents come before their children. A closing edge carries no current.
  for (const Branch& branch : branches) {
    const Cost losses = loss_cost(dataset, branch);
    const bool pays_for_bay =
        dataset.problem.is_root(branch.parent) && !has_own_cost(dataset, branch);
    result.loss_cost += losses;
    result.cable_cost +=
        branch.cost - losses - (pays_for_bay ? dataset.edge_terms().feeder_cost : 0);
    if (branch.closing) continue;
    const Conductor& conductor = *cable_of(dataset, branch)->conductor;
    const double current = current_in(dataset, branch);
    const double length = order_length(dataset, branch);
    result.lost_kilowatts += 3 * current * current * *conductor.resistance * length / 1000;
    const double drop = std::numbers::sqrt3 * current * length *
                        (*conductor.resistance * cosine + conductor.reactance * sine);
    volts[branch.child] = volts[branch.parent] + drop;
    share[branch.child] = share[branch.parent] + drop / conductor.volts;
    if (result.drop_at == kNoVertex || share[branch.child] > share[result.drop_at])
      result.drop_at = branch.child;
  }
  result.drop_volts = volts[result.drop_at];
  result.drop_share = share[result.drop_at];
  return result;
}

Cost loss_cost(const Dataset& dataset, const Branch& branch) {
  const Cable* const cable = cable_of(dataset, branch);
  if (cable == nullptr || has_own_cost(dataset, branch)) return 0;
  const double price = cable->price_at(branch.load) - cable->price;
  const double cost = price * order_length(dataset, branch) * std::pow(10.0, dataset.cost_decimals);
  return std::min<Cost>(std::llround(cost), branch.cost);
}

}  // namespace cmst::io
