#pragma once

// The bounds that need no duals.

#include <numeric>
#include <set>

#include "instance.hpp"

namespace cmst_check {

/// The methods of Prim and Dijkstra in one. `key(own, u, v)` is what v would get from u, which has
/// `own`. Returns each vertex's final key, or kNone if it is not reached.
template <class Key>
std::vector<Int> grow_from_root(const Instance& instance, Key key) {
  std::vector<Int> keys(instance.size, kNone);
  std::vector<bool> done(instance.size, false);
  keys[0] = 0;
  for (int u = 0; u >= 0;) {
    done[u] = true;
    int next = -1;
    for (int v = 1; v < instance.size; ++v) {
      if (done[v]) continue;
      if (instance.cost(u, v) != kNone) keys[v] = std::min(keys[v], key(keys[u], u, v));
      if (keys[v] < (next < 0 ? kNone : keys[next])) next = v;
    }
    u = next;
  }
  return keys;
}

/// kNone if some terminal has no path to the root within the capacity. Otherwise the larger of the
/// minimum spanning tree and the radial bound.
inline Int simple_bound(const Instance& instance) {
  const std::vector<Int> lightest =
      grow_from_root(instance, [&](Int own, int, int v) { return own + instance.demand[v]; });
  if (*std::max_element(lightest.begin(), lightest.end()) > instance.capacity) return kNone;
  const std::vector<Int> edges =
      grow_from_root(instance, [&](Int, int u, int v) { return instance.cost(u, v); });
  const std::vector<Int> distance =
      grow_from_root(instance, [&](Int own, int u, int v) { return own + instance.cost(u, v); });

  // If the terminals that lie at least so far away need j subtrees, then j subtrees cost that much.
  std::vector<int> order(instance.size - 1);
  std::iota(order.begin(), order.end(), 1);
  std::sort(order.begin(), order.end(), [&](int u, int v) { return distance[u] > distance[v]; });
  Int radial = 0;
  Int demand = 0;
  Int subtrees = 0;
  for (const int v : order) {
    demand += instance.demand[v];
    if (subtrees > 0 && demand <= subtrees * instance.capacity) continue;
    ++subtrees;
    radial = std::min(radial + distance[v], kLargest);
  }
  return std::max(radial, std::accumulate(edges.begin(), edges.end(), Int{0}));
}

using Edges = std::set<std::pair<int, int>>;

/// The least cost of a tree whose edges between terminals are exactly these, or kNone.
inline Int cost_with_edges(const Instance& instance, const Edges& edges) {
  std::vector<int> component(instance.size);
  std::iota(component.begin(), component.end(), 0);
  Int cost = 0;
  for (const auto& [u, v] : edges) {
    if (component[u] == component[v] || instance.cost(u, v) == kNone) return kNone;
    cost += instance.cost(u, v);
    std::replace(component.begin(), component.end(), int{component[u]}, int{component[v]});
  }
  std::vector<Int> load(instance.size, 0);
  std::vector<Int> root_edge(instance.size, kNone);
  for (int v = 1; v < instance.size; ++v) {
    load[component[v]] += instance.demand[v];
    root_edge[component[v]] = std::min(root_edge[component[v]], instance.cost(0, v));
  }
  for (int v = 1; v < instance.size; ++v) {
    if (component[v] != v) continue;
    if (load[v] > instance.capacity || root_edge[v] == kNone) return kNone;
    cost += root_edge[v];
  }
  return cost;
}

}  // namespace cmst_check
