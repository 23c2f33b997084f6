#include "lp/primal/merge.hpp"

#include <boost/pending/disjoint_sets.hpp>
#include <vector>

namespace cmst::lp {

Tree merge_trees(const Problem& problem, const Tree& first, const Tree& second) {
  if (!first.exists() || !second.exists()) return first.exists() ? first : second;
  const int n = problem.size();
  boost::disjoint_sets_with_storage<> groups(n);
  for (Vertex v = 1; v < n; ++v) {
    for (const Vertex parent : {first.parent[v], second.parent[v]}) {
      if (parent != kRoot) groups.union_set(v, parent);
    }
  }
  std::vector<Cost> rise(n, 0);
  for (Vertex v = 1; v < n; ++v) {
    if (first.parent[v] == second.parent[v]) continue;
    rise[groups.find_set(v)] +=
        problem.cost(second.parent[v], v) - problem.cost(first.parent[v], v);
  }
  Tree merged = first;
  for (Vertex v = 1; v < n; ++v) {
    if (rise[groups.find_set(v)] < 0) merged.parent[v] = second.parent[v];
    if (rise[v] < 0) merged.cost += rise[v];
  }
  return merged;
}

}  // namespace cmst::lp
