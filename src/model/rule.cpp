#include "model/rule.hpp"

#include <algorithm>

#include "model/problem.hpp"

namespace cmst {

Limit at_least(const Problem& problem, std::span<const Link> links, Load least) {
  std::vector<std::vector<Vertex>> parents(problem.size());
  for (const auto [parent, child] : links) parents[child].push_back(parent);
  Limit limit{{}, -least};
  for (Vertex v = problem.roots(); v < problem.size(); ++v) {
    if (parents[v].empty()) continue;
    ++limit.most;
    problem.for_each_edge(v, [&](Vertex u, Cost) {
      if (std::ranges::count(parents[v], u) == 0) limit.links.push_back({u, v});
    });
  }
  return limit;
}

}  // namespace cmst
