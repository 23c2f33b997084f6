#pragma once

#include <memory>
#include <vector>

#include "lp/base/effort.hpp"
#include "lp/base/subtree.hpp"
#include "lp/base/support.hpp"
#include "lp/columns/reduced_costs.hpp"
#include "model/random.hpp"
#include "support/plain_host.hpp"

namespace cmst::lp {

/// An effort without limit, for parts that are tested outside an engine.
struct LooseEffort : Effort {
  explicit LooseEffort(const Problem& problem) : plain(problem) { host = &plain; }
  test::PlainHost plain;
};

inline std::vector<Vertex> terminals_in(unsigned mask) {
  std::vector<Vertex> set;
  for (Vertex v = 1; mask != 0; ++v, mask >>= 1U) {
    if ((mask & 1U) != 0) set.push_back(v);
  }
  return set;
}

/// A tree as one column.
inline Column steps_of(const Network& network, const Parents& parent) {
  Column steps;
  for (Vertex v = 1; v < network.size(); ++v) steps.push_back({parent[v], v, 0});
  for (Vertex v = 1; v < network.size(); ++v) {
    for (Vertex u = v; u != kRoot; u = parent[u]) steps[u - 1].level += network.weight(v);
  }
  return steps;
}

/// Negative if the solution violates the cut.
inline double slack_of(const Network& network, const Row& cut, const std::vector<Share>& solution) {
  double sum = 0;
  for (const auto& [column, value] : solution) {
    sum += value * static_cast<double>(cut.coefficient(network, *column));
  }
  return sum - static_cast<double>(cut.rhs);
}

/// Every canonical subtree, from trying every set of terminals.
inline std::vector<Column> all_canonical_subtrees(const Network& network) {
  std::vector<Column> all;
  for (unsigned mask = 1; mask < 1U << network.terminals(); ++mask) {
    std::vector<Column> subtrees = canonical_subtrees(network, terminals_in(mask));
    if (subtrees.size() == 1) all.push_back(subtrees.front());
  }
  return all;
}

/// Cuts of each robust kind on random sets, with random duals in eighths, which no rounding moves.
struct RandomDuals {
  RandomDuals(const Network& network, Random& random, bool extended) {
    const auto eighths = [&](double most) {
      return static_cast<double>(random.between(0, static_cast<std::int64_t>(8 * most))) / 8;
    };
    const auto typical = static_cast<double>(network.dearest_arc());
    for (Vertex v = 1; v < network.size(); ++v) duals.push_back(eighths(typical * 0.7));
    for (int i = 0; i < 8; ++i) {
      const auto set = terminals_in(1 + random.below((1 << network.terminals()) - 1));
      const int denominator = 2 + random.below(8);
      rows.push_back(std::make_shared<Row>(
          i % 4 < 2 ? capacity_cut(network, set, i % 4 == 0 ? Form::kInside : Form::kEntering)
          : i % 4 == 2 || !extended
              ? multistar_cut(network, set)
              : extended_cut(network, set, 1 + random.below(denominator), denominator)));
      duals.push_back(
          eighths(typical / 4 / static_cast<double>(rows.back()->largest_coefficient(network))));
    }
  }

  /// By the definition.
  double reduced_cost(const Network& network, const Column& column) const {
    double cost = 0;
    for (const Step& s : column) {
      cost += static_cast<double>(network.units(s.tail, s.head)) - duals[s.head - 1];
    }
    for (std::size_t i = 0; i < rows.size(); ++i) {
      cost -= duals[network.terminals() + i] *
              static_cast<double>(rows[i]->coefficient(network, column));
    }
    return cost;
  }

  std::vector<RowPtr> rows;
  Duals duals;
};

}  // namespace cmst::lp
