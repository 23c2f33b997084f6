#include "lp/columns/subtree_pricer.hpp"

#include <algorithm>
#include <utility>

namespace cmst::lp {
namespace {

constexpr int kLanes = 4;

}  // namespace

SubtreePricer::SubtreePricer(const Network& network, Domain domain, Instructions instructions)
    : network_(network),
      domain_(std::move(domain)),
      instructions_(instructions),
      capacity_(network.level(network.capacity())),
      width_((network.size() + kLanes - 1) / kLanes * kLanes),
      branch_(at(capacity_ + 1, 0), kInfinity),
      branch_head_(branch_.size()),
      children_(branch_.size(), 0.0) {
  for (Vertex v = 0; v < network.size(); ++v) demand_.push_back(network.level(network.demand(v)));
}

double SubtreePricer::work() const {
  return capacity_ * (3.0 * domain_.arcs->size() + 0.12 * capacity_ * width_ + 20.0 * width_);
}

// One term of a min-plus convolution, for all vertices at once: lowers `out` to the least sum of
// a's j-th line and b's (j * b_step)-th. Two lines at a time halve the traffic to `out`.
void SubtreePricer::convolve(double* out, const double* a, const double* b, int b_step,
                             int count) const {
  const std::ptrdiff_t width = width_;
  vectorised(instructions_, [=] {
    for (int j = 0; j < count; j += 2) {
      const int next = std::min(j + 1, count - 1);
      const double* a0 = a + j * width;
      const double* a1 = a + next * width;
      const double* b0 = b + j * b_step * width;
      const double* b1 = b + next * b_step * width;
      for (int v = 0; v < width; ++v) {
        const double held = out[v];
        out[v] = std::min(held, std::min(a0[v] + b0[v], a1[v] + b1[v]));
      }
    }
  });
}

// Branches of load k are one branch, or the lightest (at most k / 2) and the others.
//
// A tree uses each root edge at most once, and its subtrees' loads add up to the total demand.
// Either gives a bound from the negative reduced costs, which also holds for the rest of a tree.
double SubtreePricer::price(const Prices& prices, std::vector<Column>& columns) {
  const Arcs& arcs = *domain_.arcs;
  const int n = network_.size();
  struct Gate {
    double cost = 0;
    int load = 0;
  };
  std::vector<Gate> gates(n);
  double per_load = 0;
  std::vector<double> costs;
  std::vector<double> below(n);
  for (int k = 1; k <= capacity_; ++k) {
    prices.level(k, costs);
    for (Vertex v = 1; v < n; ++v) below[v] = subtree(v, k);
    for (const int a : arcs.leaving(kRoot)) {
      const double cost = costs[a] + below[arcs[a].head];
      if (cost < gates[arcs[a].head].cost) gates[arcs[a].head] = {cost, k};
      if (cost < per_load * k) per_load = cost / k;
    }
    for (Vertex u = 1; u < n; ++u) {
      double least = kInfinity;
      Vertex head = kNoVertex;
      for (const int a : arcs.leaving(u)) {
        const double cost = costs[a] + below[arcs[a].head];
        head = cost < least ? arcs[a].head : head;
        least = std::min(least, cost);
      }
      branch_[at(k, u)] = least;
      branch_head_[at(k, u)] = head;
    }
    std::copy_n(&branch_[at(k, 0)], width_, &children_[at(k, 0)]);
    convolve(&children_[at(k, 0)], &branch_[at(1, 0)], &children_[at(k - 1, 0)], -1, k / 2);
  }

  double per_gate = 0;
  for (Vertex v = 1; v < n; ++v) {
    if (gates[v].load == 0) continue;
    per_gate += gates[v].cost;
    trace(kRoot, v, gates[v].load, columns.emplace_back());
  }
  const auto total = static_cast<double>(network_.total_demand());
  return std::max(per_gate, prices.round_down(per_load * total * (1 + 1e-14)));
}

void SubtreePricer::trace(Vertex tail, Vertex head, int load, Column& column) const {
  column.push_back({tail, head, load});
  for (int rest = load - demand_[head]; rest > 0;) {
    int j = 1;
    while (j < rest &&
           branch_[at(j, head)] + children_[at(rest - j, head)] != children_[at(rest, head)]) {
      ++j;
    }
    trace(head, branch_head_[at(j, head)], j, column);
    rest -= j;
  }
}

// The same tables from the root down. `above` is the cheapest way to finish a subtree around a
// vertex whose branches are complete, by their load.
Domain SubtreePricer::reduce(const Prices& prices, double gap) {
  const Arcs& arcs = *domain_.arcs;
  std::vector<Arc> kept = arcs.all();
  for (Arc& arc : kept) {
    arc.low = capacity_ + 1;
    arc.high = 0;
  }
  completion_.assign(branch_.size(), kInfinity);
  std::vector<double> above(branch_.size(), kInfinity);
  std::vector<double> costs;
  for (int k = capacity_; k >= 0; --k) {
    convolve(&completion_[at(k, 0)], children_.data(), &above[at(k, 0)], 1, capacity_ - k);
    completion_[at(k, kRoot)] = 0;
    prices.level(k, costs);
    for (int a = 0; a < arcs.size(); ++a) {
      const Vertex v = arcs[a].head;
      const double outside = costs[a] + completion_[at(k, arcs[a].tail)];
      if (!(outside + subtree(v, k) <= gap)) continue;
      double& best = above[at(k - demand_[v], v)];
      best = std::min(best, outside);
      kept[a].low = k;
      kept[a].high = std::max(kept[a].high, k);
    }
  }
  std::erase_if(kept, [](const Arc& arc) { return arc.low > arc.high; });
  Domain smaller = domain_;
  smaller.arcs = std::make_shared<Arcs>(network_.size(), std::move(kept));
  return smaller;
}

}  // namespace cmst::lp
