#include "model/spanning_tree.hpp"

#include <functional>
#include <queue>
#include <tuple>

#include "model/growth.hpp"
#include "model/nearest.hpp"

namespace cmst {
namespace {

// Prim's method as Bentley and Friedman (1978) run it: each vertex of the tree queues its cheapest
// edge out. If that edge's end has joined since, its cost is still a lower bound on the next one.
Parents span_sites(const Problem& problem) {
  Parents parent(problem.size(), kNoVertex);
  NearestIndex outside(problem);
  using Entry = std::tuple<Cost, Vertex, Vertex>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
  const auto look_from = [&](Vertex u) {
    Cost least = kNoEdge;
    Vertex end = kNoVertex;
    outside.search(u, NearestIndex::kFar, [&](Vertex v, Cost cost) {
      if (cost < least && v != kRoot && parent[v] == kNoVertex) {
        least = cost;
        end = v;
      }
      return static_cast<double>(least);
    });
    if (end != kNoVertex) queue.emplace(least, u, end);
  };
  outside.set_weight(kRoot, NearestIndex::kFar);
  look_from(kRoot);
  for (int missing = problem.terminals(); missing > 0;) {
    const auto [cost, u, v] = queue.top();
    queue.pop();
    if (parent[v] == kNoVertex) {
      parent[v] = u;
      --missing;
      outside.set_weight(v, NearestIndex::kFar);
      look_from(v);
    }
    look_from(u);
  }
  return parent;
}

}  // namespace

Parents minimum_spanning_tree(const Problem& problem) {
  if (problem.sites() != nullptr) return span_sites(problem);
  return grow_from_root(problem, [](Cost, Vertex, Cost cost) { return cost; }).parent;
}

}  // namespace cmst
