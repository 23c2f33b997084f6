#include "lp/base/support.hpp"

#include <algorithm>

namespace cmst::lp {

Support::Support(const Network& network, std::span<const Share> solution) : around(network.size()) {
  for (const auto& [column, value] : solution) {
    for (const Step& step : *column) {
      int edge = kRootEdge;
      if (!network.is_root(step.tail)) {
        const auto known = std::ranges::find(around[step.tail], step.head, &Neighbour::vertex);
        edge = known == around[step.tail].end() ? static_cast<int>(edges.size()) : known->edge;
        if (edge == std::ssize(edges)) {
          edges.push_back({std::min(step.tail, step.head), std::max(step.tail, step.head), 0.0});
          around[step.tail].push_back({step.head, edge});
          around[step.head].push_back({step.tail, edge});
        }
        edges[edge].value += value;
      }
      flows.push_back({step, value, edge});
    }
  }
}

std::vector<Use> uses_of(const Network& network, const Support& support) {
  std::vector<Support::Flow> flows = support.flows;
  std::ranges::stable_sort(flows, {}, [](const auto& f) { return Link{f.step.tail, f.step.head}; });
  std::vector<Use> uses;
  for (const auto& [step, value, edge] : flows) {
    const Link link{step.tail, step.head};
    if (uses.empty() || uses.back().link != link) uses.push_back({link, 0, 0});
    uses.back().value += value;
    if (!network.needs_loads()) continue;
    uses.back().load +=
        value * static_cast<double>(network.least_load(step.level) * network.divisor());
  }
  return uses;
}

}  // namespace cmst::lp
