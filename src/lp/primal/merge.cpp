#include "lp/primal/merge.hpp"

#include <boost/pending/disjoint_sets.hpp>
#include <vector>

namespace cmst::lp {

std::vector<Load> loads_in(const Problem& problem, const Parents& parent) {
  std::vector<Load> load = problem.demands();
  std::vector<int> waiting(problem.size(), 1);
  for (Vertex v = problem.roots(); v < problem.size(); ++v) ++waiting[parent[v]];
  for (Vertex first = problem.roots(); first < problem.size(); ++first) {
    for (Vertex v = first; !problem.is_root(v) && --waiting[v] == 0; v = parent[v])
      load[parent[v]] += load[v];
  }
  return load;
}

Tree merge_trees(const Problem& problem, const Tree& first, const Tree& second) {
  if (!first.exists() || !second.exists()) return first.exists() ? first : second;
  const int n = problem.size();
  boost::disjoint_sets_with_storage<> groups(n);
  for (Vertex v = problem.roots(); v < n; ++v) {
    for (const Vertex parent : {first.parent[v], second.parent[v]}) {
      if (!problem.is_root(parent)) groups.union_set(v, parent);
    }
  }
  const bool ruled = !problem.rules().empty();
  const auto loads = [&](const Tree& tree) {
    return ruled ? loads_in(problem, tree.parent) : std::vector<Load>(n, 0);
  };
  const std::vector<Load> first_load = loads(first);
  const std::vector<Load> second_load = loads(second);
  std::vector<Cost> rise(n, 0);
  for (Vertex v = problem.roots(); v < n; ++v) {
    if (first.parent[v] == second.parent[v] && first_load[v] == second_load[v]) continue;
    rise[groups.find_set(v)] += problem.cost(second.parent[v], v, second_load[v]) -
                                problem.cost(first.parent[v], v, first_load[v]);
  }
  Tree merged = first;
  for (Vertex v = problem.roots(); v < n; ++v) {
    if (rise[groups.find_set(v)] < 0) merged.parent[v] = second.parent[v];
    if (rise[v] < 0) merged.cost += rise[v];
  }
  if (!ruled) return merged;
  const Tree& better = second.cost < first.cost ? second : first;
  if (merged.parent == first.parent || merged.parent == second.parent) return better;
  // A rule may forbid the mix, or charge for it beyond its edges.
  const Verdict verdict = check_tree(problem, merged.parent);
  return verdict.valid() && verdict.cost <= better.cost ? Tree{merged.parent, verdict.cost}
                                                        : better;
}

}  // namespace cmst::lp
