#include "lp/cuts/rule_rows.hpp"

#include <algorithm>
#include <utility>

#include "model/sorting.hpp"

namespace cmst::lp {
namespace {

// These rows are sparse, and only they keep a solution from breaking a rule, so little is enough.
constexpr double kLeastBreach = 0.01;
constexpr double kRuleRowsPerVertex = 0.5;
// A rule may look at every pair of the solution's links, and at all links near a limit's.
constexpr double kWorkPerPairOfUses = 10;
constexpr double kWorkPerLimitAndVertex = 200;

}  // namespace

std::vector<RowPtr> separate_rule_rows(const Network& network, std::span<const Share> solution,
                                       bool true_loads, Effort& effort) {
  const Problem& problem = network.problem();
  if (problem.rules().empty()) return {};
  const std::vector<Use> uses = uses_of(network, solution, true_loads);
  std::vector<Limit> limits;
  for (const RulePtr& rule : problem.rules())
    rule->find_limits(problem, uses, kLeastBreach, limits);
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

}  // namespace cmst::lp
