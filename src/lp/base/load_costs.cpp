#include "lp/base/load_costs.hpp"

#include <set>

namespace cmst::lp {

std::vector<Load> load_steps(const Problem& problem, Load most) {
  std::set<Load> steps{0};
  for (const RulePtr& rule : problem.rules()) {
    for (const Load load : rule->dearer_loads()) steps.insert(load);
  }
  return {steps.begin(), steps.upper_bound(std::max<Load>(most, 0))};
}

LoadCosts::LoadCosts(const Problem& problem)
    : problem_(problem), steps_(load_steps(problem, problem.capacity())) {
  // These take 8 MB, and some hundredths of a second to fill.
  constexpr std::size_t kMostTabledCosts = 1U << 20U;
  const std::size_t n = problem.size();
  if (steps_.size() == 1 || steps_.size() * n * n > kMostTabledCosts) return;
  for (const Load load : steps_) {
    std::vector<Cost>& table = tables_.emplace_back(n * n);
    for (Vertex v = problem.roots(); v < problem.size(); ++v) {
      for (Vertex u = 0; u < v; ++u) {
        if (problem.has_edge(u, v)) table[u * n + v] = table[v * n + u] = problem.cost(u, v, load);
      }
    }
  }
}

}  // namespace cmst::lp
