#include "model/spanning_tree.hpp"

#include <algorithm>
#include <functional>
#include <queue>
#include <tuple>
#include <utility>

#include "model/growth.hpp"
#include "model/nearest.hpp"

namespace cmst {
namespace {

// Prim's method as Bentley and Friedman (1978) run it: each vertex of the tree queues its cheapest
// edge out. If that edge's end has joined since, its cost is still a lower bound on the next one.
// All vertices are hidden in the index before and after.
void span_sites(const Problem& problem, NearestIndex& outside, std::span<const Vertex> members,
                Parents& parent) {
  using Entry = std::tuple<Cost, Vertex, Vertex>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
  // The index knows nothing of a scattered root's costs, so all its edges are queued at once.
  if (problem.root_is_scattered()) {
    for (const Vertex v : members) {
      if (problem.has_edge(kRoot, v)) queue.emplace(problem.cost(kRoot, v), kRoot, v);
    }
  }
  // A clearance bars most long edges, and a look at them all takes long. So under a survey a vertex
  // looks only twice as far as the tree has come, and is queued at that cost if it sees nothing.
  const auto look_from = [&](Vertex u, Cost reached) {
    if (u == kRoot && problem.root_is_scattered()) return;
    const bool near = problem.survey() && reached < std::min(problem.dearest_edge(), Cost{1} << 51);
    Cost least = near ? 2 * reached + 1 : kNoEdge;
    Vertex end = kNoVertex;
    outside.search(u, near ? static_cast<double>(least) : NearestIndex::kFar,
                   [&](Vertex v, Cost cost) {
                     if (cost < least) {
                       least = cost;
                       end = v;
                     }
                     return static_cast<double>(least);
                   });
    if (end != kNoVertex || near) queue.emplace(least, u, end);
  };
  for (const Vertex v : members) outside.set_weight(v, 0);
  look_from(kRoot, 0);
  for (std::size_t missing = members.size(); missing > 0 && !queue.empty();) {
    const auto [cost, u, v] = queue.top();
    queue.pop();
    if (v != kNoVertex && parent[v] == kNoVertex) {
      parent[v] = u;
      --missing;
      outside.set_weight(v, NearestIndex::kFar);
      look_from(v, cost);
    }
    look_from(u, cost);
  }
  for (const Vertex v : members) {
    if (parent[v] == kNoVertex) outside.set_weight(v, NearestIndex::kFar);
  }
}

// Prim's method over all pairs.
void span_few_sites(const Problem& problem, Vertex start, std::span<const Vertex> members,
                    Parents& parent) {
  std::vector<std::pair<Cost, Vertex>> outside;
  for (const Vertex v : members) outside.emplace_back(kNoEdge, v);
  for (Vertex u = start; !outside.empty(); outside.pop_back()) {
    for (auto& [least, v] : outside) {
      if (const Cost cost = problem.cost(u, v); cost < least) {
        least = cost;
        parent[v] = u;
      }
    }
    std::swap(*std::ranges::min_element(outside), outside.back());
    if (outside.back().first == kNoEdge) return;
    u = outside.back().second;
  }
}

// A survey's absent edges may leave parts of groups without a way to the root. Each part then hangs
// on the nearest terminal that has one, as if that were the root.
void join_strays(const Problem& problem, std::vector<std::vector<Vertex>>& groups,
                 Parents& parent) {
  NearestIndex joined(problem);
  for (Vertex v = 1; v < problem.size(); ++v) {
    if (parent[v] == kNoVertex) joined.set_weight(v, NearestIndex::kFar);
  }
  for (bool grown = true; std::exchange(grown, false);) {
    for (std::vector<Vertex>& members : groups) {
      std::erase_if(members, [&](Vertex v) { return parent[v] != kNoVertex; });
      Problem::Edge bridge{kNoVertex, kNoVertex, kNoEdge};
      for (const Vertex v : members) {
        for (const Vertex u : joined.nearest(v, 1)) {
          if (problem.cost(u, v) < bridge.cost) bridge = {u, v, problem.cost(u, v)};
        }
      }
      if (bridge.cost == kNoEdge) continue;
      grown = true;
      parent[bridge.v] = bridge.u;
      joined.set_weight(bridge.v, 0);
      std::erase(members, bridge.v);
      span_few_sites(problem, bridge.v, members, parent);
      for (const Vertex v : members) {
        if (parent[v] != kNoVertex) joined.set_weight(v, 0);
      }
    }
  }
}

}  // namespace

Parents minimum_spanning_tree(const Problem& problem) {
  return minimum_spanning_tree(problem, std::vector<int>(problem.size(), 0));
}

Parents minimum_spanning_tree(const Problem& problem, std::span<const int> group) {
  if (problem.sites() == nullptr || (problem.survey() && problem.size() <= kMaxSurveyedVertices)) {
    return grow_from_root(problem,
                          [group](Cost, Vertex u, Vertex v, Cost cost) {
                            return u == kRoot || group[u] == group[v] ? cost : kMaxSum + cost;
                          })
        .parent;
  }
  // Up to this many members, all their pairs take less time than searches in the index.
  constexpr std::size_t kFewSites = 100;
  std::vector<std::vector<Vertex>> groups(problem.size());
  for (Vertex v = 1; v < problem.size(); ++v) groups[group[v]].push_back(v);
  Parents parent(problem.size(), kNoVertex);
  std::optional<NearestIndex> index;
  for (const std::vector<Vertex>& members : groups) {
    if (members.size() <= kFewSites) {
      span_few_sites(problem, kRoot, members, parent);
      continue;
    }
    if (!index) index.emplace(problem).set_weights(std::vector(problem.size(), NearestIndex::kFar));
    span_sites(problem, *index, members, parent);
  }
  if (std::count(parent.begin(), parent.end(), kNoVertex) > 1) join_strays(problem, groups, parent);
  return parent;
}

}  // namespace cmst
