#include "model/rings.hpp"

#include <algorithm>

namespace cmst {

bool has_rings(const Problem& problem) {
  return std::ranges::any_of(problem.rules(), &Rule::closes_rings);
}

std::vector<Link> closing_edges(const Problem& problem, const Parents& parent) {
  if (!has_rings(problem)) return {};
  std::vector<char> has_child(problem.size(), 0);
  for (const Vertex u : parent) {
    if (u != kNoVertex) has_child[u] = 1;
  }
  std::vector<Link> links;
  for (Vertex last = problem.roots(); last < problem.size(); ++last) {
    if (has_child[last] != 0) continue;
    Vertex top = last;
    for (int steps = 0; top >= problem.roots() && steps < problem.size(); ++steps)
      top = parent[top];
    if (top != kNoVertex && problem.is_root(top)) links.push_back({top, last});
  }
  return links;
}

}  // namespace cmst
