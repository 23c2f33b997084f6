#pragma once

#include <vector>

#include "lp/simplex/basis_inverse.hpp"
#include "lp/simplex/simplex.hpp"
#include "lp/simplex/terms.hpp"
#include "model/random.hpp"

namespace cmst::lp {

/// The revised simplex method on an explicit inverse, which lasts through added and deleted rows
/// and columns. Against degeneracy, costs are lowered by tiny random amounts, and basic values are
/// raised likewise for a run of primal steps.
/// dense_simplex.cpp edits the program, and dense_pivoting.cpp solves it.
class DenseSimplex : public Simplex {
 public:
  explicit DenseSimplex(Effort& effort) : effort_(&effort) {}

  void reset(int equations) override;
  void add_rows(const Packed& rows) override;
  void add_columns(const Packed& columns) override;
  void delete_rows(std::span<const int> rows) override;
  void delete_columns(std::span<const int> columns) override;
  std::vector<std::uint8_t> basis() const override;
  void set_basis(std::span<const std::uint8_t> basic) override;

  int solve(double artificial_cost) override;
  double objective() const override { return objective_; }
  std::span<const double> values() const override { return values_; }
  std::span<const double> duals() const override { return duals_; }
  std::span<const double> reduced_costs() const override { return reduced_costs_; }
  std::vector<double> probe(const Packed& rows, int pivots) override;

  int cost_exponent() const override { return 8; }
  double tolerance() const override { return 1e-7; }

 private:
  static constexpr int kNonbasic = -1;

  /// A column, or a row's surplus.
  struct Variable {
    std::vector<int> terms;
    double cost = 0;
    bool fixed = false;  ///< An equation's surplus, which must be 0.
    int position = kNonbasic;
    double reduced = 0;
    double weight = 0;   ///< The squared length of its edge, or 0 while that is not known.
    double slope = 0;    ///< Its entry in the pivot's line.
    double overlap = 0;  ///< Its image times that of the entering variable.
  };

  int rows() const { return static_cast<int>(duals_.size()); }
  int columns() const { return static_cast<int>(variables_.size()) - rows(); }
  Variable& surplus(int row) { return variables_[columns() + row]; }
  void index_basis();
  void take_image(const Variable& variable, std::vector<double>& image);
  double measure(Variable& variable);
  void exchange(int position, int entering);

  bool recompute();
  void sweep(std::span<const double> overlaps);
  int steepest_edge();
  void pivot(int position, int entering);
  bool dual_step();
  bool primal_step();

  Effort* effort_;
  Random random_{1};
  /// The columns, then the surpluses.
  std::vector<Variable> variables_;
  Terms terms_;
  BasisInverse inverse_;
  /// By position: the basic variable and its value.
  std::vector<int> basic_;
  std::vector<double> level_;
  std::vector<double> line_;
  std::vector<double> image_;
  std::vector<double> overlaps_;
  std::vector<Entry> entries_;
  std::vector<int> moving_;
  /// Only primal steps keep the weights up.
  bool weights_hold_ = false;

  double objective_ = 0;
  std::vector<double> values_;
  std::vector<double> duals_;
  std::vector<double> reduced_costs_;
};

}  // namespace cmst::lp
