#include "lp/base/support.hpp"

#include <algorithm>
#include <map>

namespace cmst::lp {

Support::Support(const Network& network, std::span<const Share> solution, bool with_roots)
    : around(network.size()) {
  for (const auto& [column, value] : solution) {
    for (const Step& step : *column) {
      int edge = kRootEdge;
      if (with_roots || !network.is_root(step.tail)) {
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

std::vector<Use> uses_of(const Network& network, std::span<const Share> solution, bool true_loads) {
  std::map<Link, Use> by_link;
  for (const auto& [column, value] : solution) {
    const std::vector<Load> loads = loads_of(network, *column, true_loads);
    for (std::size_t i = 0; i < column->size(); ++i) {
      const Link link{(*column)[i].tail, (*column)[i].head};
      Use& use = by_link.try_emplace(link, Use{link, 0, 0}).first->second;
      use.value += value;
      if (!loads.empty()) use.load += value * static_cast<double>(loads[i] * network.divisor());
    }
  }
  std::vector<Use> uses;
  uses.reserve(by_link.size());
  for (const auto& [link, use] : by_link) uses.push_back(use);
  return uses;
}

}  // namespace cmst::lp
