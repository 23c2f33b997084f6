#include "lp/cuts/rule_rows.hpp"

#include <algorithm>
#include <utility>

#include "model/feeder_limits.hpp"
#include "model/sorting.hpp"

namespace cmst::lp {
namespace {

// These rows are sparse, and only they keep a solution from breaking a rule, so little is enough.
constexpr double kLeastBreach = 0.01;
constexpr double kRuleRowsPerVertex = 0.5;
// A rule may look at every pair of the solution's links, and at all links near a limit's.
constexpr double kWorkPerPairOfUses = 10;
constexpr double kWorkPerLimitAndVertex = 200;
// A row for a least number of feeders lists nearly all links.
constexpr int kMostVerticesForFewest = 400;

// What follows from the rules together, and from no single one: the other roots take only so much,
// so a root needs enough feeders for the rest. And a root's load is a sum of demands.
void find_joint_limits(const Problem& problem, std::span<const Use> uses, bool with_loads,
                       std::vector<Limit>& limits) {
  if (problem.roots() == 1 || problem.size() > kMostVerticesForFewest) return;
  const FeederLimits joint(problem);
  const auto links_at = [&](Vertex first, Vertex end) {
    std::vector<Link> links;
    for (Vertex root = first; root < end; ++root) {
      for (Vertex v = problem.roots(); v < problem.size(); ++v) links.push_back({root, v});
    }
    return links;
  };
  std::vector<Use> at_root(problem.roots(), {{}, 0, 0});
  for (const auto& [link, value, load] : uses) {
    if (!problem.is_root(link.parent)) continue;
    at_root[link.parent].value += value;
    at_root[link.parent].load += load;
  }
  double in_all = 0;
  for (Vertex root = 0; root < problem.roots(); ++root) {
    in_all += at_root[root].value;
    const Load fewest = joint.fewest_at(root, problem.total_demand());
    if (at_root[root].value + kLeastBreach < static_cast<double>(fewest))
      limits.push_back(at_least(problem, links_at(root, root + 1), fewest));
    const Load room = joint.room_at(root);
    if (with_loads && at_root[root].load > static_cast<double>(room) + kLeastBreach)
      limits.push_back({links_at(root, root + 1), room, true});
  }
  const Load fewest = joint.fewest(problem.total_demand());
  if (in_all + kLeastBreach < static_cast<double>(fewest))
    limits.push_back(at_least(problem, links_at(0, problem.roots()), fewest));
}

}  // namespace

std::vector<RowPtr> separate_rule_rows(const Network& network, std::span<const Share> solution,
                                       bool true_loads, Effort& effort) {
  const Problem& problem = network.problem();
  if (problem.rules().empty()) return {};
  const std::vector<Use> uses = uses_of(network, solution, true_loads);
  std::vector<Limit> limits;
  for (const RulePtr& rule : problem.rules())
    rule->find_limits(problem, uses, kLeastBreach, limits);
  find_joint_limits(problem, uses, network.needs_loads(), limits);
  effort.work += kWorkPerPairOfUses * static_cast<double>(uses.size() * uses.size()) +
                 kWorkPerLimitAndVertex * static_cast<double>(limits.size()) * network.size();

  std::vector<std::pair<double, RowPtr>> found;
  for (Limit& limit : limits) {
    auto row = std::make_shared<const Row>(rule_row(network, std::move(limit)));
    auto breach = static_cast<double>(row->rhs);
    for (const auto& [column, value] : solution) {
      const std::vector<Load> loads = loads_of(network, *column, true_loads && row->counts_loads());
      breach -= value * static_cast<double>(row->coefficient(network, *column, loads));
    }
    if (breach > kLeastBreach) found.emplace_back(breach, std::move(row));
  }
  sort_falling(found, [](const auto& entry) { return entry.first; });
  std::vector<RowPtr> rows;
  for (auto& [breach, row] : found) {
    if (static_cast<double>(rows.size()) <= kRuleRowsPerVertex * network.size())
      rows.push_back(std::move(row));
  }
  return rows;
}

RowPtr barring_row(const Network& network, std::span<const ColumnPtr> columns,
                   const std::function<bool(Link)>& barred) {
  std::vector<Link> links;
  for (const ColumnPtr& column : columns) {
    for (const Step& step : *column) links.push_back({step.tail, step.head});
  }
  std::ranges::sort(links);
  links.erase(std::unique(links.begin(), links.end()), links.end());
  std::erase_if(links, std::not_fn(barred));
  return std::make_shared<const Row>(rule_row(network, {std::move(links), 0}));
}

}  // namespace cmst::lp
