#include "lp/base/support.hpp"

#include <algorithm>

namespace cmst::lp {

Support::Support(int vertices, std::span<const Share> solution) : around(vertices) {
  for (const auto& [column, value] : solution) {
    for (const Step& step : *column) {
      int edge = kRootEdge;
      if (step.tail != kRoot) {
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

}  // namespace cmst::lp
