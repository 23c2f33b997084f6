#include "io/cost_split.hpp"

#include <algorithm>
#include <cmath>
#include <string_view>

#include "io/electrical.hpp"

namespace cmst::io {
namespace {

// A kind of cost that is a part of the edges' costs. An edge with a cost of its own has no parts.
struct EdgeCostKind {
  std::string_view name;
  bool (*applies)(const Dataset&);
  Cost (*part_of)(const Dataset&, const Branch&);
};

Cost extra_length_cost(const Dataset& dataset, const Branch& branch) {
  const Cable* const cable = cable_of(dataset, branch);
  if (cable == nullptr) return dataset.edge_terms().extra_length_cost;
  return std::llround(dataset.edge_terms().extra_length * cable->price *
                      std::pow(10.0, dataset.cost_decimals));
}

Cost feeder_cost(const Dataset& dataset, const Branch& branch) {
  return dataset.problem.is_root(branch.parent) ? dataset.edge_terms().feeder_cost : 0;
}

constexpr EdgeCostKind kEdgeCostKinds[] = {
    {"extra_length", [](const Dataset& d) { return d.edge_terms().extra_length > 0; },
     extra_length_cost},
    {"feeder_cost", [](const Dataset& d) { return d.edge_terms().feeder_cost > 0; }, feeder_cost},
    {"losses", prices_losses, loss_cost},
};

}  // namespace

std::vector<CostPart> split_cost(const Dataset& dataset, const Tree& tree) {
  if (!tree.exists()) return {};
  const Problem& problem = dataset.problem;
  std::vector<CostPart> parts{{"edges", tree.cost}};
  const auto add = [&parts](std::string kind, Cost cost) {
    std::ranges::replace(kind, '-', '_');
    parts.front().cost -= cost;
    parts.push_back({std::move(kind), cost});
  };

  std::vector<Branch> usual;
  Cost own_costs = 0;
  for (const Branch& branch : outline(problem, tree)) {
    if (has_own_cost(dataset, branch)) {
      own_costs += branch.cost;
    } else {
      usual.push_back(branch);
    }
  }
  for (const EdgeCostKind& kind : kEdgeCostKinds) {
    if (!kind.applies(dataset)) continue;
    Cost sum = 0;
    for (const Branch& branch : usual) sum += kind.part_of(dataset, branch);
    add(std::string(kind.name), sum);
  }
  if (dataset.edge_terms().has_own_costs()) add("kept_links", own_costs);
  for (const RulePtr& rule : problem.rules()) {
    if (!rule->has_extra_cost()) continue;
    add(rule->name(),
        rule->extra_cost(problem, tree.parent, check_tree(problem, tree.parent).load));
  }
  return parts;
}

}  // namespace cmst::io
