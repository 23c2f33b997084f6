#include "heuristic/grafting.hpp"

#include <algorithm>
#include <numeric>
#include <vector>

#include "model/sorting.hpp"

namespace cmst::heuristic {

// Kruskal's method, with the roots as one vertex. The tree's feeders come first, so that a kept
// link between two subtrees moves a branch from one to the other, and does not merge them.
Parents with_kept_links(const Problem& problem, Parents parent) {
  std::vector<Link> edges;
  for (const RulePtr& rule : problem.rules()) {
    for (const KeptLink& link : rule->kept_links()) edges.push_back({link.low, link.high});
  }
  const auto is_there = [&](Link e) {
    return parent[e.child] == e.parent || parent[e.parent] == e.child;
  };
  if (std::ranges::all_of(edges, is_there)) return parent;

  std::vector<Link> own;
  for (Vertex v = problem.roots(); v < problem.size(); ++v) own.push_back({parent[v], v});
  sort_rising(
      own, [&](Link e) { return problem.is_root(e.parent) ? 0 : problem.cost(e.parent, e.child); });
  edges.insert(edges.end(), own.begin(), own.end());

  std::vector<Vertex> group(problem.size(), kRoot);
  std::iota(group.begin() + problem.roots(), group.end(), problem.roots());
  const auto group_of = [&](Vertex v) {
    while (group[v] != v) v = group[v] = group[group[v]];
    return v;
  };
  std::vector<std::vector<Vertex>> around(problem.size());
  for (const auto [u, v] : edges) {
    const Vertex one = group_of(u);
    const Vertex other = group_of(v);
    if (one == other) continue;
    group[one] = other;
    around[u].push_back(v);
    around[v].push_back(u);
  }
  std::ranges::fill(parent, kNoVertex);
  std::vector<Vertex> waiting(problem.roots());
  std::iota(waiting.begin(), waiting.end(), kRoot);
  while (!waiting.empty()) {
    const Vertex u = waiting.back();
    waiting.pop_back();
    for (const Vertex v : around[u]) {
      if (v == parent[u]) continue;
      parent[v] = u;
      waiting.push_back(v);
    }
  }
  return parent;
}

}  // namespace cmst::heuristic
