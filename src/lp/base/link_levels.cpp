#include "lp/base/link_levels.hpp"

#include <algorithm>

namespace cmst::lp {
namespace {

__extension__ using WideLoad = __int128;

// Dantzig's bound: for each level, the demand of the terminals in this order that fill it, with the
// fitting part of the last. A whole number that is bounded by a fraction is bounded by its
// rounding.
std::vector<Load> demands_that_fill(const Network& network, const std::vector<Vertex>& order,
                                    bool round_up) {
  std::vector<Load> demands{0};
  for (const Vertex v : order) {
    const Load before = demands.back();
    const Load weight = network.weight(v);
    for (Load part = 1; part <= weight && std::ssize(demands) <= network.top_level(); ++part) {
      const WideLoad scaled = WideLoad{network.demand(v)} * part + (round_up ? weight - 1 : 0);
      demands.push_back(before + static_cast<Load>(scaled / weight) * network.divisor());
    }
  }
  return demands;
}

}  // namespace

LinkLevels::LinkLevels(const Network& network) : network_(network) {
  if (!network.link_loads().narrows()) return;
  std::vector<Vertex> order = network.all_terminals();
  std::ranges::sort(order, [&](Vertex u, Vertex v) {
    return WideLoad{network.demand(u)} * network.weight(v) <
           WideLoad{network.demand(v)} * network.weight(u);
  });
  least_ = demands_that_fill(network, order, true);
  std::ranges::reverse(order);
  most_ = demands_that_fill(network, order, false);
}

Arc LinkLevels::arc(Vertex tail, Vertex head) const {
  Arc arc = widest_arc(network_, tail, head);
  if (least_.empty()) return arc;
  const LoadRange range = network_.link_loads().of({tail, head});
  const auto low = std::ranges::lower_bound(most_, range.least) - most_.begin();
  const auto end = std::ranges::upper_bound(least_, range.most) - least_.begin();
  arc.low = std::max(arc.low, static_cast<int>(low));
  arc.high = range.least > range.most ? -1 : std::min(arc.high, static_cast<int>(end) - 1);
  return arc;
}

}  // namespace cmst::lp
