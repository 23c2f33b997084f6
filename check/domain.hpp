#pragma once

// What a wanted tree can still be made of. A tree is *wanted* at a node of the proof if it is
// feasible and canonical, costs less than the claimed bound, and obeys the branches above the node.

#include <memory>
#include <numeric>
#include <span>
#include <tuple>

#include "instance.hpp"

namespace cmst_check {

inline constexpr int kMostLevels = 4096;

/// An instance with the certificate's weights. Demands and the capacity are divided by the demands'
/// common divisor, and the capacity is at most their sum. Neither changes which trees are feasible.
struct Weighted : Instance {
  /// Throws Unproven if a set of terminals fits the capacity and weighs more than `limit`.
  Weighted(const Instance& instance, std::vector<int> weights, int limit)
      : Instance(instance), weight(std::move(weights)), top(limit) {
    Int divisor = 0;
    for (const Int own : demand) divisor = std::gcd(divisor, own);
    divisor = std::max<Int>(divisor, 1);
    for (Int& own : demand) own /= divisor;
    capacity = std::min(capacity, total_demand) / divisor;
    total_demand /= divisor;

    // A knapsack table: the least demand of a set with at least this weight.
    std::vector<Int> least(top + 2, kNone);
    least[0] = 0;
    for (int v = 1; v < size; ++v) {
      total_weight += weight[v];
      for (int k = top + 1; k > 0; --k)
        least[k] = std::min(least[k], least[std::max(k - weight[v], 0)] + demand[v]);
    }
    require(least[top + 1] > capacity, "a set that fits the capacity is heavier than the limit");
  }

  /// The strict order of edges under which canonical subtrees are minimum spanning trees.
  auto order(int u, int v) const { return std::tuple(cost(u, v), std::min(u, v), std::max(u, v)); }

  /// At least 1 for a terminal, and 0 for the root.
  std::vector<int> weight;
  int top;
  Int total_weight = 0;
};

/// An edge that points away from the root. Its *level* is the weight of its head and all below.
struct Arc {
  int tail;
  int head;
  /// The levels that it may have.
  int low;
  int high;
};
/// In order of tail, then head.
using Arcs = std::vector<Arc>;

/// The arcs of canonical trees. An arc between terminals comes before its head's root edge in the
/// order, and so is cheaper.
inline Arcs usable_arcs(const Weighted& problem) {
  Arcs arcs;
  for (int u = 0; u < problem.size; ++u) {
    for (int v = 1; v < problem.size; ++v) {
      if (problem.cost(u, v) < (u == 0 ? kNone : problem.cost(0, v)) &&
          problem.demand[u] + problem.demand[v] <= problem.capacity) {
        arcs.push_back({u, v, problem.weight[v], problem.top - problem.weight[u]});
      }
    }
  }
  return arcs;
}

/// The arc's index, or -1.
inline int find_arc(const Arcs& arcs, int tail, int head) {
  const auto place = std::partition_point(arcs.begin(), arcs.end(), [&](const Arc& arc) {
    return std::pair(arc.tail, arc.head) < std::pair(tail, head);
  });
  const bool found = place != arcs.end() && place->tail == tail && place->head == head;
  return found ? static_cast<int>(place - arcs.begin()) : -1;
}

/// Collects the levels of some of these arcs, and drops the rest.
class Narrowing {
 public:
  explicit Narrowing(Arcs arcs) : arcs_(std::move(arcs)) {
    for (Arc& arc : arcs_) arc = {arc.tail, arc.head, kMostLevels + 1, 0};
  }
  void keep(int a, int level) {
    arcs_[a].low = std::min(arcs_[a].low, level);
    arcs_[a].high = std::max(arcs_[a].high, level);
  }
  Arcs kept() {
    std::erase_if(arcs_, [](const Arc& arc) { return arc.low > arc.high; });
    return arcs_;
  }

 private:
  Arcs arcs_;
};

/// An arc at one level.
struct Link {
  int tail;
  int head;
  int level;
};

/// A list of subtrees without a repeated terminal. Each is a list of indices into `links`, which
/// are in order of level, and begins with its root edge.
struct Pool {
  int size() const { return static_cast<int>(first.size()) - 1; }
  std::span<const int> operator[](int i) const {
    return {indices.data() + first[i], indices.data() + first[i + 1]};
  }
  Int bytes() const {
    return static_cast<Int>(links.size() * sizeof(Link) + indices.size() * sizeof(int) +
                            first.size() * sizeof(std::size_t));
  }
  void end_subtree() { first.push_back(indices.size()); }

  std::vector<Link> links;
  std::vector<int> indices;
  std::vector<std::size_t> first{0};
};

/// Each arc of a wanted tree is among the arcs, with its level. Each of its subtrees is in the
/// pool, if there is one. A closed domain has no wanted tree.
struct Domain {
  std::shared_ptr<const Arcs> arcs;
  std::shared_ptr<const Pool> pool = nullptr;
  bool closed = false;
};

}  // namespace cmst_check
