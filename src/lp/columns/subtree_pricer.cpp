#include "lp/columns/subtree_pricer.hpp"

#include <algorithm>
#include <utility>

namespace cmst::lp {

SubtreePricer::SubtreePricer(const Network& network, Domain domain, Instructions instructions)
    : network_(network), domain_(std::move(domain)), tables_(network, instructions) {}

// A tree hangs each terminal on a root at most once, and its subtrees' levels add up to the total
// weight. Either gives a bound from the negative reduced costs, which also holds for the rest of a
// tree.
double SubtreePricer::price(const Prices& prices, std::vector<Column>& columns) {
  const Arcs& arcs = *domain_.arcs;
  const int n = network_.size();
  struct Gate {
    double cost = 0;
    int load = 0;
    Vertex root = kRoot;
  };
  std::vector<Gate> gates(n);
  double per_load = 0;
  std::vector<double> costs;
  tables_.fill([&](int k, std::span<const double> below, double* branch, Vertex* branch_head) {
    prices.level(k, costs);
    for (int a = 0; a < arcs.size() && network_.is_root(arcs[a].tail); ++a) {
      const double cost = costs[a] + below[arcs[a].head];
      if (cost < gates[arcs[a].head].cost) gates[arcs[a].head] = {cost, k, arcs[a].tail};
      if (cost < per_load * k) per_load = cost / k;
    }
    for (Vertex u = network_.roots(); u < n; ++u) {
      double least = kInfinity;
      Vertex head = kNoVertex;
      for (const int a : arcs.leaving(u)) {
        const double cost = costs[a] + below[arcs[a].head];
        head = cost < least ? arcs[a].head : head;
        least = std::min(least, cost);
      }
      branch[u] = least;
      branch_head[u] = head;
    }
  });

  double per_gate = 0;
  for (Vertex v = network_.roots(); v < n; ++v) {
    if (gates[v].load == 0) continue;
    per_gate += gates[v].cost;
    tables_.trace(gates[v].root, v, gates[v].load, columns.emplace_back());
  }
  const auto total = static_cast<double>(network_.weights().total);
  return std::max(per_gate, prices.round_down(per_load * total * (1 + 1e-14)));
}

// The same tables from the root down. `above` is the cheapest way to finish a subtree around a
// vertex whose branches are complete, by their load.
Domain SubtreePricer::reduce(const Prices& prices, double gap) {
  const Arcs& arcs = *domain_.arcs;
  const int top = network_.top_level();
  std::vector<Arc> kept = arcs.all();
  for (Arc& arc : kept) {
    arc.low = top + 1;
    arc.high = 0;
  }
  completion_.assign(tables_.cells(), kInfinity);
  std::vector<double> above(tables_.cells(), kInfinity);
  std::vector<double> costs;
  for (int k = top; k >= 0; --k) {
    tables_.lower_by_branches(&completion_[tables_.at(k, 0)], &above[tables_.at(k, 0)], top - k);
    std::fill_n(&completion_[tables_.at(k, kRoot)], network_.roots(), 0.0);
    prices.level(k, costs);
    for (int a = 0; a < arcs.size(); ++a) {
      const Vertex v = arcs[a].head;
      const double outside = costs[a] + completion_[tables_.at(k, arcs[a].tail)];
      if (!(outside + tables_.subtree(v, k) <= gap)) continue;
      double& best = above[tables_.at(k - network_.weight(v), v)];
      best = std::min(best, outside);
      kept[a].low = k;
      kept[a].high = std::max(kept[a].high, k);
    }
  }
  std::erase_if(kept, [](const Arc& arc) { return arc.low > arc.high; });
  return {Formulation::kSubtrees, std::make_shared<Arcs>(network_.size(), std::move(kept)),
          nullptr};
}

}  // namespace cmst::lp
