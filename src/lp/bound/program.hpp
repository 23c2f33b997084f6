#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "lp/base/effort.hpp"
#include "lp/base/support.hpp"
#include "lp/columns/domain.hpp"
#include "lp/columns/reduced_costs.hpp"
#include "lp/simplex/simplex.hpp"

namespace cmst::lp {

/// An LP's rows and columns with a basis, apart from any solver.
struct Layout {
  std::vector<RowPtr> rows;
  std::vector<ColumnPtr> columns;
  /// Whether each variable is basic: the artificial column, the columns, the terminals' equations
  /// and the rows. Empty if there is no basis yet.
  std::vector<std::uint8_t> basic;
};

/// For pricing by the dynamic program alone, which cannot see those rows.
Layout without_subset_rows(Layout layout);

/// The linear program: one arc enters each terminal, and the rows hold. Nothing that its solver
/// reports is trusted; its duals only suggest a bound, which ReducedCosts proves.
///
/// An artificial column satisfies every row alone, at a cost just above the incumbent's. So the
/// program is never infeasible, and a node without a tree gets duals that prove a bound that
/// high.
class Program {
 public:
  Program(const Network& network, Effort& effort) : network_(network), effort_(effort) {}

  void load(const Layout& layout, const Domain& domain);
  Layout layout() const;
  const std::vector<RowPtr>& rows() const { return rows_; }
  const std::vector<ColumnPtr>& columns() const { return columns_; }

  /// Columns added from now on are elementary, and need no test.
  void end_penalty() { penalty_ = 0; }
  void add_rows(std::span<const RowPtr> rows);
  /// Adds all columns, or those whose reduced cost is below zero by more than the margin. Returns
  /// how many.
  int add_columns(std::span<const ColumnPtr> columns, std::optional<double> margin = std::nullopt);
  /// Drops the cuts that have been slack in this many calls in a row.
  void drop_slack_rows(int rounds);
  /// Drops the columns for which the test, given their reduced cost, is true.
  void drop_columns(const std::function<bool(const Column&, double)>& test);

  /// Solves from the last basis, for trees of at most `target` units. Returns the pivots made.
  int solve(Cost target);
  double value() const;
  Duals duals() const;
  std::vector<double> reduced_costs() const;
  /// Empty while the artificial column is used.
  std::vector<Share> solution() const;
  /// Reduced costs above minus this count as zero.
  double tolerance() const { return 2 * simplex_->tolerance() / scale_; }

  /// Estimates the value with each of these rows added alone, from a few pivots.
  std::vector<double> probe(std::span<const RowPtr> trials, int pivots);

 private:
  Packed pack(std::span<const RowPtr> rows);
  double row_scale(const Row& row) const;
  double cost_of(const Column& column, std::span<const Load> loads) const;

  const Network& network_;
  Effort& effort_;
  std::unique_ptr<Simplex> simplex_;
  bool dense_ = false;
  /// The solver sees costs times this power of two.
  double scale_ = 1;
  double penalty_ = 0;
  /// Whether elementary columns count with their true loads, as they do for their pricer.
  bool true_loads_ = false;
  std::vector<RowPtr> rows_;
  std::vector<int> slack_for_;
  std::vector<ColumnPtr> columns_;
};

}  // namespace cmst::lp
