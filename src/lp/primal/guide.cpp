#include "lp/primal/guide.hpp"

#include <algorithm>
#include <functional>
#include <utility>

#include "model/sorting.hpp"

namespace cmst::lp {

Guide::Guide(const Network& network, Effort& effort, std::uint64_t seed)
    : network_(network),
      effort_(effort),
      random_(seed),
      landscape_(network.problem()),
      archive_(static_cast<std::size_t>(std::min(100'000.0, 4e6 / (1 + network.subtree_size())))) {}

std::vector<Column> Guide::good_subtrees(std::size_t count) const {
  std::vector<Column> subtrees = elementary_subtrees_of(network_, effort_.host->incumbent().parent);
  Column column;
  for (const heuristic::Archive::Entry* entry : archive_.best(count)) {
    column.clear();
    for (const heuristic::Forest::Member& m : entry->members)
      column.push_back({m.parent, m.vertex, 0});
    if (network_.canonical()) {
      std::ranges::move(canonical_subtrees(network_, terminals_of(column)),
                        std::back_inserter(subtrees));
    } else {
      subtrees.push_back(relevelled(network_, {column.rbegin(), column.rend()}));
    }
  }
  return subtrees;
}

std::vector<const Column*> Guide::disjoint_subtrees(std::span<const Share> solution, double noise) {
  std::vector<std::pair<double, const Column*>> columns;
  for (const Share& share : solution)
    columns.emplace_back(share.value * (1 + noise * (random_.unit() - 0.5)), share.column.get());
  sort_falling(columns, [](const auto& entry) { return entry.first; });
  std::vector<char> taken(network_.size(), 0);
  std::vector<const Column*> chosen;
  for (const auto& [value, column] : columns) {
    if (column->size() < 2 ||
        std::ranges::any_of(*column, [&](const Step& s) { return taken[s.head]; }))
      continue;
    for (const Step& step : *column) taken[step.head] = 1;
    chosen.push_back(column);
  }
  return chosen;
}

Cost Guide::offer(const Tree& tree, const char* source) {
  const Cost before = effort_.host->best_cost();
  if (tree.cost >= before) return 0;
  effort_.host->offer(tree.parent, source);
  return before == kNoTree ? 0 : before - tree.cost;
}

}  // namespace cmst::lp
