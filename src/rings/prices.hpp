#pragma once

#include <span>
#include <utility>
#include <vector>

#include "rings/row.hpp"

namespace cmst::rings {

/// The reduced cost of every ring under some duals, in the parts that pricing adds up.
///
/// Take any duals that are not negative on the rows. A layout then costs at least `constant` plus
/// the reduced costs of its rings, since it meets each row. So any such duals give a bound,
/// whatever the LP solver has made of them.
class Prices {
 public:
  /// The duals are those of the terminals, and then those of the rows as "at least". What is
  /// negative or no number counts as 0.
  void set(const Instance& instance, std::span<const Edge> edges, std::span<const RowPtr> rows,
           std::span<const double> duals);

  /// By Instance::cell: for one cable on an edge, for a visit by a ring of a root, and what a lone
  /// terminal's ring costs in all.
  std::vector<double> cable;
  std::vector<double> visit;
  std::vector<double> lone;
  /// For a ring at each root.
  std::vector<double> ring;
  /// For each count of a triple.
  std::vector<std::pair<const Row*, double>> triples;
  double constant = 0;
  /// At least what floating-point sums can lose over a whole layout.
  double rounding = 0;
};

}  // namespace cmst::rings
