#pragma once

#include <vector>

#include "lp/base/effort.hpp"
#include "lp/subsets/small_graph.hpp"

namespace cmst::lp {

/// The cheapest subtree on each set of terminals that fits a feeder, by dynamic programming over
/// the sets. It knows the costs under each load, and strings, but no other limit on children.
class SubtreeTable {
 public:
  /// For the subsets of `members`, which are numbered anew in their order, and for these roots.
  /// Without a parentage, any vertex may be a parent.
  SubtreeTable(const SmallGraph& graph, Bits members, std::vector<Vertex> roots,
               const Parentage* parentage = nullptr);

  /// What fill() takes; see Effort.
  double work() const;
  double bytes() const;
  /// False if the effort ends first.
  bool fill(Effort& effort);

  const FittingSets& sets() const { return sets_; }
  /// Of the set with this number, at the root with this place in the list. Infinite if there is no
  /// such subtree.
  double cost(int number, int root) const { return feeders_[number * roots_.size() + root]; }
  /// Sets each member's parent slot to that in the cheapest subtree on all members at the first
  /// root, which must exist.
  void trace(std::span<std::int8_t> parent) const;
  /// Frees all that `cost` does not need.
  void shrink() { below_ = std::vector<double>(); }

 private:
  enum class Shape { kStrings, kFixedCosts, kAny };

  const double* costs_of(Load load);
  double work_for(Bits set) const;
  const double* row(Bits set) const { return &below_[std::size_t{1} * inner_[set] * lanes_]; }
  void hang_by_one_link(Bits set, const double* costs, int first, int count, double* least) const;
  void fill_row(Bits set, const double* costs);
  bool trace_one_link(int above, Bits set, double cost, std::span<std::int8_t> parent) const;
  void trace_below(int above, Bits set, std::span<std::int8_t> parent) const;

  const SmallGraph& graph_;
  const Parentage* parentage_;
  Shape shape_;
  /// The members' slots. A row has a lane for each, and for costs then one for each root.
  std::vector<int> slots_;
  std::vector<Vertex> roots_;
  int lanes_;
  int width_;
  SetSums demand_;
  FittingSets sets_;
  /// The sets that leave room for a terminal above them have at most this demand.
  Load inner_most_;
  FittingSets inner_;
  /// By step, child and parent; made when first needed.
  std::vector<std::vector<double>> costs_;
  /// By inner set and terminal outside it: the cheapest way to hang the set below the terminal.
  std::vector<double> below_;
  std::vector<double> feeders_;
};

}  // namespace cmst::lp
