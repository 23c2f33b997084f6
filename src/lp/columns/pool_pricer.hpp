#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "lp/base/effort.hpp"
#include "lp/columns/domain.hpp"
#include "lp/columns/reduced_costs.hpp"

namespace cmst::lp {

/// Prices a pool by looking at every subtree, which lets it honour subset-row cuts.
class PoolPricer {
 public:
  PoolPricer(const Network& network, Domain domain);

  /// As QArbPricer::price. With an effort, it counts its work there, and threads may share it.
  double price(const ReducedCosts& reduced, std::vector<Column>& columns, Effort* effort = nullptr);
  /// Columns from the *shortlist*: the few subtrees of a large pool that were cheapest in the last
  /// call of price(). Most columns come from there, in a small part of the time. It proves nothing.
  std::vector<Column> suggest(const ReducedCosts& reduced, Effort& effort);
  bool has_shortlist() const { return shortlist_ || !shortlisted_.empty(); }
  /// The domain without the subtrees whose reduced cost passes the gap, unless they are few.
  Domain reduce(const ReducedCosts& reduced, double gap);
  double work() const;

 private:
  static constexpr std::size_t kLanes = 32;
  using Bytes = std::array<std::uint8_t, kLanes>;

  void price_steps(const ReducedCosts& reduced);
  double shortlist_threshold(const ReducedCosts& reduced);
  void index_subset_rows(const ReducedCosts& reduced);
  double hidden_cost(const ReducedCosts& reduced, int subtree) const;
  double full_cost(const ReducedCosts& reduced, int subtree, double most) const;

  const Network& network_;
  Domain domain_;
  /// Each step's arc, and the steps that have one by their level.
  std::vector<int> arc_of_;
  std::vector<std::vector<int>> steps_at_;
  std::vector<double> step_cost_;
  std::vector<Vertex> head_of_;
  /// Each subtree's reduced cost without its extra cost, which can only raise it.
  std::vector<double> plain_cost_;
  /// By block of subset rows: how often each vertex is in them, and their denominators.
  std::vector<Bytes> times_;
  std::vector<Bytes> denominators_;
  /// Their duals, the largest first.
  std::vector<double> duals_;
  /// The shortlist's subtrees, until suggest() makes a pricer of them.
  std::vector<int> shortlisted_;
  std::unique_ptr<PoolPricer> shortlist_;
};

}  // namespace cmst::lp
