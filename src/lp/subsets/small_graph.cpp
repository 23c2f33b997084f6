#include "lp/subsets/small_graph.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "lp/base/load_costs.hpp"
#include "lp/base/network.hpp"
#include "model/link_loads.hpp"
#include "model/root_choice.hpp"
#include "model/sorting.hpp"

namespace cmst::lp {
namespace {

// With losses each load has costs of its own. These many take a few megabytes.
constexpr std::size_t kMostCostSteps = 1024;

std::vector<double> costs_under(const SmallGraph& graph, const LinkLoads& link_loads, Load load) {
  std::vector<double> costs;
  for (int child = 0; child < graph.terminals; ++child) {
    for (int parent = 0; parent < graph.slots(); ++parent) {
      const auto [u, v] = graph.link(parent, child);
      const LoadRange range = link_loads.of({u, v});
      const bool usable = graph.problem.has_edge(u, v) && range.least <= range.most &&
                          (graph.most_children > 0 || graph.problem.is_root(u));
      costs.push_back(usable ? static_cast<double>(graph.problem.cost(u, v, load)) : kInfinity);
    }
  }
  return costs;
}

}  // namespace

SmallGraph::SmallGraph(const Problem& whole)
    : problem(whole),
      terminals(whole.terminals()),
      roots(whole.roots()),
      limits(whole),
      opening_cost(RootChoice(whole).opening_cost),
      vertex(terminals) {
  for (const RulePtr& rule : problem.rules())
    most_children = std::min(most_children, rule->most_children());
  std::iota(vertex.begin(), vertex.end(), roots);
  sort_falling(vertex, [&](Vertex v) { return problem.demand(v); });
  std::vector<Load> demands;
  demands.reserve(terminals);
  for (const Vertex v : vertex) demands.push_back(problem.demand(v));
  demand = SetSums(demands);
  for (Vertex root = 0; root < roots; ++root) vertex.push_back(root);

  // No cost falls as the load rises, so leaving a step out only lowers its costs.
  const LinkLoads link_loads(problem);
  const std::vector<Load> steps = load_steps(problem, limits.loads.most);
  for (std::size_t i = 0; i < steps.size(); i += 1 + steps.size() / kMostCostSteps) {
    step_begins.push_back(steps[i]);
    costs.push_back(costs_under(*this, link_loads, steps[i]));
  }

  for (const Cost each : opening_cost) dearest_tree += static_cast<double>(each);
  double dearest_link = 0;
  for (const double each : costs.back())
    dearest_link = std::max(dearest_link, each < kInfinity ? each : 0);
  dearest_tree += terminals * dearest_link;
}

int SmallGraph::step_of(Load load) const {
  return static_cast<int>(std::ranges::upper_bound(step_begins, load) - step_begins.begin()) - 1;
}

}  // namespace cmst::lp
