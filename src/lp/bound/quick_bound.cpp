#include "lp/bound/quick_bound.hpp"

#include <algorithm>
#include <vector>

namespace cmst::lp {
namespace {

// Dijkstra's distances from the root or, if paths do not add up, the costs of Prim's edges.
std::vector<Cost> grow_from_root(const Problem& problem, bool paths_add_up) {
  std::vector<Cost> reach(problem.size(), kNoEdge);
  std::vector<Vertex> outside;
  for (Vertex v = 1; v < problem.size(); ++v) outside.push_back(v);
  reach[kRoot] = 0;
  for (Vertex u = kRoot; !outside.empty() && reach[u] != kNoEdge; std::erase(outside, u)) {
    const Vertex from = u;
    const Cost before = paths_add_up ? reach[u] : 0;
    u = outside.front();
    for (const Vertex v : outside) {
      if (problem.has_edge(from, v)) reach[v] = std::min(reach[v], before + problem.cost(from, v));
      if (reach[v] < reach[u]) u = v;
    }
  }
  std::ranges::replace(reach, kNoEdge, 0);
  return reach;
}

}  // namespace

// A tree costs at least the minimum spanning tree. And a subtree costs at least its farthest
// terminal's distance from the root; the farthest terminals whose demand is more than j - 1 times
// the capacity need j subtrees, so the j-th dearest subtree reaches at least the nearest of them.
Cost quick_bound(const Problem& problem) {
  Cost spanning = 0;
  for (const Cost edge : grow_from_root(problem, false)) spanning += edge;

  const std::vector<Cost> distance = grow_from_root(problem, true);
  std::vector<Vertex> order;
  for (Vertex v = 1; v < problem.size(); ++v) order.push_back(v);
  std::ranges::stable_sort(order, std::greater(), [&](Vertex v) { return distance[v]; });
  Cost radial = 0;
  Load demand = 0;
  Load subtrees = 0;
  for (const Vertex v : order) {
    demand += problem.demand(v);
    if (problem.subtrees_for(demand) == subtrees) continue;
    ++subtrees;
    radial = std::min(radial + distance[v], kMaxSum);
  }
  return std::max(spanning, radial);
}

}  // namespace cmst::lp
