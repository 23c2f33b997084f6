#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "lp/ascent/arc_list.hpp"
#include "lp/ascent/neighbourhoods.hpp"
#include "lp/base/effort.hpp"
#include "lp/columns/qarb_table.hpp"

namespace cmst::lp {

/// Over which subtrees the Lagrangian takes its minimum.
enum class Tables {
  kQArbs,            ///< See QArbTable.
  kLocallyCanonical  ///< See Neighbourhoods. Stronger and slower, and only without rules.
};

/// The Lagrangian function of the problem without "one arc enters each terminal", the cuts and the
/// limits on feeders. Of the other rules it knows the costs and the loads of single arcs, strings,
/// and the least opening cost. The rest is dropped, which only lowers it.
///
/// Take a prize for each terminal and a dual y >= 0 for each row, written as "at least", and off
/// each arc's cost its head's prize and the duals times its coefficients. A tree then costs at
/// least the prizes, plus y times the right sides, plus its arcs' reduced costs. A terminal hangs
/// on a root once at most, as the *gate* of its subtree. So the last sum is at least that of each
/// gate's cheapest subtree, where that is negative.
class Lagrangian {
 public:
  Lagrangian(const Network& network, Effort& effort);

  /// Takes over the arcs and the rows. Both calls below need the same again.
  void index(const Multipliers& multipliers, Tables tables);
  /// Finds the cheapest subtrees on those arcs alone, which proves nothing.
  void solve(const Multipliers& multipliers);
  /// The function over all arcs, without rounding error. Nothing if the host wants to stop.
  std::optional<Cost> prove(Multipliers multipliers);

  const ArcList& arcs() const { return arcs_; }
  /// The last call's subtrees of negative reduced cost, one after the other, root edges first.
  const Column& steps() const { return steps_; }
  /// Rounds the multipliers as prove() does, to multiples of the number that it returns.
  double round_to_quantum(Multipliers& multipliers) const;

 private:
  /// A terminal's cheapest subtree as a gate, if that is negative. `arc` is as
  /// Neighbourhoods::trace takes it.
  struct Gate {
    double cost = 0;
    Step step{};
    int arc = ArcList::kAbsent;
  };
  /// Lowers a cost to a number that adds up exactly with the multipliers.
  struct Rounding {
    Cost mask = -1;
    Cost most = kNoEdge;

    double operator()(Cost cost) const {
      return cost == kNoEdge ? kInfinity : static_cast<double>(std::min(cost, most) & mask);
    }
  };
  class Widening;

  double evaluate(const Multipliers& multipliers, Rounding rounding, Widening* widening);
  double spread_duals(const Multipliers& multipliers);
  void begin_level(const Multipliers& multipliers, Rounding rounding, int k);
  double ahead_of(int arc, int k) const;
  void open_gates(int k);
  void choose_branches(int k, double* branch, Vertex* branch_head);
  double dearest_arc(const Multipliers& multipliers) const;

  const Network& network_;
  Effort& effort_;
  ArcList arcs_;
  /// With `local_`, this has only the loose branches.
  QArbTable table_;
  std::optional<Neighbourhoods> local_;
  NearestIndex nearest_;

  /// By family and vertex: the sum of the duals of its cuts; at 0, of all families.
  std::array<std::vector<double>, kMostFamilies + 1> duals_;
  /// By arc: the duals of the cuts that hold both its ends, and of the limits that count it; and
  /// those of the limits that count its load.
  std::vector<double> toll_;
  std::vector<double> toll_by_load_;

  /// At the present level. By arc: its cost with `toll_`. By vertex: what its cuts pay an arc into
  /// it; that with its prize; and its cheapest subtree less that.
  std::vector<double> reduced_;
  std::vector<double> credit_;
  std::vector<double> earning_;
  std::vector<double> ahead_;

  std::vector<Gate> gates_;
  Column steps_;
};

}  // namespace cmst::lp
