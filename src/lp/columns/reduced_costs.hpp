#pragma once

#include <span>
#include <vector>

#include "lp/base/arcs.hpp"
#include "lp/base/row.hpp"

namespace cmst::lp {

/// A multiplier for each terminal's equation, in their order, then one for each row.
using Duals = std::vector<double>;

/// Reduced costs under any duals, however they were found, computed without rounding error.
///
/// For multipliers that are not negative on the rows, every tree that satisfies the rows costs at
/// least objective() plus the reduced costs of its columns. All proofs rest on that alone, not on
/// the LP solver. The duals are first moved to multiples of a power of two, the quantum, and costs
/// are rounded down to such multiples. It is so large that every sum formed here and in the
/// pricers stays below 2^53 quanta, where doubles add exactly.
class ReducedCosts {
 public:
  struct SubsetRow {
    /// Shared, since the program may drop the row while these prices are still in use.
    RowPtr row;
    double dual;
  };

  ReducedCosts(const Network& network, const Arcs& arcs, std::span<const RowPtr> rows, Duals duals);

  /// The duals times the right-hand sides.
  double objective() const { return objective_; }
  /// The duals after their rounding, and the quantum.
  const Duals& duals() const { return duals_; }
  double quantum() const { return quantum_; }
  /// The largest multiple of the quantum that is not above the value.
  double round_down(double value) const;

  /// An arc's reduced cost, where no row depends on loads.
  double arc(int a) const { return base_[a]; }
  /// Every arc's reduced cost at one level; infinite for those that cannot carry it.
  void level(int k, std::vector<double>& costs) const;
  /// The same for a few arcs, in their order.
  void level(int k, std::span<const int> arcs, std::vector<double>& costs) const;
  /// What one load adds to each arc's reduced cost. level() includes it for the level's least load.
  struct Loaded {
    double operator()(int a) const {
      const double toll = of.per_load_.empty() ? 0 : of.per_load_[a] * coarse_load;
      if (of.bare_.empty()) return toll;
      const Arc& arc = of.arcs_[a];
      return toll + of.in_quanta(of.network_.units(arc.tail, arc.head, costs)) - of.bare_[a];
    }

    const ReducedCosts& of;
    LoadCosts::Under costs;
    double coarse_load;
  };
  Loaded loaded(Load load) const {
    return {*this, network_.costs_under(load), static_cast<double>(network_.coarse(load))};
  }
  bool depends_on_loads() const { return !bare_.empty() || !per_load_.empty(); }
  /// The subset rows with a positive dual. They are no part of the arcs' costs.
  const std::vector<SubsetRow>& subset_rows() const { return subset_rows_; }

 private:
  struct Extended {
    RowPtr row;
    double dual;
    std::vector<int> inside;
  };

  void choose_quantum(std::span<const RowPtr> rows, Duals& duals);
  void add_extended(const RowPtr& cut, double dual);
  void add_limit(const Limit& limit, double dual);
  double in_quanta(Cost units) const { return static_cast<double>(units & mask_); }
  template <class Visit>
  void for_arcs_inside(const Row& row, Visit visit) const;

  const Network& network_;
  const Arcs& arcs_;
  Duals duals_;
  double quantum_ = 1;
  Cost mask_ = -1;
  double objective_ = 0;
  std::vector<double> base_;
  /// By arc: its own cost without a load. Empty unless loads have a price.
  std::vector<double> bare_;
  /// By arc: what the rules' rows add for each coarse load. Empty without such rows.
  std::vector<double> per_load_;
  /// By vertex, then level: what the extended cuts add to an arc into, and out of, the vertex.
  std::vector<double> into_;
  std::vector<double> out_of_;
  std::vector<Extended> extended_;
  std::vector<SubsetRow> subset_rows_;
  mutable std::vector<double> scratch_;
};

}  // namespace cmst::lp
