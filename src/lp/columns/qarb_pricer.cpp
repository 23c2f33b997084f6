#include "lp/columns/qarb_pricer.hpp"

#include <algorithm>
#include <utility>

namespace cmst::lp {

QArbPricer::QArbPricer(const Network& network, std::shared_ptr<const Arcs> arcs,
                       Instructions instructions)
    : network_(network), arcs_(std::move(arcs)), table_(network, instructions) {}

// A tree hangs each terminal on a root at most once, and its subtrees' levels add up to the total
// weight. Either gives a bound from the negative reduced costs, which also holds for the rest of a
// tree.
double QArbPricer::price(const ReducedCosts& reduced, std::vector<Column>& columns) {
  const Arcs& arcs = *arcs_;
  const int n = network_.size();
  struct Gate {
    double cost = 0;
    int load = 0;
    Vertex root = kRoot;
  };
  std::vector<Gate> gates(n);
  double per_load = 0;
  std::vector<double> costs;
  table_.fill([&](int k, std::span<const double> below, double* branch, Vertex* branch_head) {
    reduced.level(k, costs);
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
    table_.trace(gates[v].root, v, gates[v].load, columns.emplace_back());
  }
  const auto total = static_cast<double>(network_.weights().total);
  return std::max(per_gate, reduced.round_down(per_load * total * (1 + 1e-14)));
}

std::shared_ptr<const Arcs> QArbPricer::reduce(const ReducedCosts& reduced, double gap) {
  std::vector<Arc> kept = arcs_->all();
  for (Arc& arc : kept) arc = {arc.tail, arc.head, network_.top_level() + 1, 0};
  complete(reduced, gap, [&](int level, int a, double) {
    kept[a].low = level;
    kept[a].high = std::max(kept[a].high, level);
  });
  std::erase_if(kept, [](const Arc& arc) { return arc.low > arc.high; });
  return std::make_shared<Arcs>(network_.size(), std::move(kept));
}

// From the root down. `above` is the cheapest way to finish a subtree around a vertex whose
// branches are complete, by their load.
void QArbPricer::complete(const ReducedCosts& reduced, double gap, const Visit& visit) {
  const Arcs& arcs = *arcs_;
  const int top = network_.top_level();
  completion_.assign(table_.cells(), kInfinity);
  std::vector<double> above(table_.cells(), kInfinity);
  std::vector<double> costs;
  std::vector<double> below(network_.size(), kInfinity);
  for (int k = top; k >= 0; --k) {
    table_.lower_by_branches(&completion_[table_.at(k, 0)], &above[table_.at(k, 0)], top - k);
    std::fill_n(&completion_[table_.at(k, kRoot)], network_.roots(), 0.0);
    reduced.level(k, costs);
    for (Vertex v = network_.roots(); v < network_.size(); ++v) below[v] = table_.subtree(v, k);
    for (Vertex u = 0; u < network_.size(); ++u) {
      const double around = completion_[table_.at(k, u)];
      if (!network_.is_root(u) && table_.branch(u, k) + around > gap) continue;
      for (const int a : arcs.leaving(u)) {
        const Vertex v = arcs[a].head;
        if (costs[a] + below[v] + around > gap) continue;
        double& best = above[table_.at(k - network_.weight(v), v)];
        best = std::min(best, costs[a] + around);
        visit(k, a, costs[a]);
      }
    }
  }
}

}  // namespace cmst::lp
