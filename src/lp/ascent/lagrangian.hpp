#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "lp/ascent/multipliers.hpp"
#include "lp/base/effort.hpp"
#include "lp/columns/qarb_table.hpp"

namespace cmst::lp {

/// The Lagrangian function of the problem without "one arc enters each terminal" and the cuts.
///
/// Take a prize for each terminal and a dual y >= 0 for each cut, and off each arc's cost
/// its head's prize and the duals times its coefficients. A tree then costs at least the
/// prizes, plus y times the right sides, plus its arcs' reduced costs. It uses a root edge once at
/// most, so the last sum is at least that of each root edge's cheapest subtree, where that is
/// negative.
class Lagrangian {
 public:
  Lagrangian(const Network& network, Effort& effort);

  /// Takes over the arcs and the cuts' sets. Both calls below need the same again.
  void index(const Multipliers& multipliers);
  /// Finds the cheapest subtrees on those arcs alone, which proves nothing.
  void solve(const Multipliers& multipliers);
  /// The function over all arcs, without rounding error. Nothing if the host wants to stop.
  std::optional<Cost> prove(Multipliers multipliers);

  /// The last call's subtrees of negative reduced cost, one after the other, root edges first.
  const Column& steps() const { return steps_; }
  /// An arc's place in the list, or kAbsent.
  int find(Vertex tail, Vertex head) const;
  static constexpr int kAbsent = -1;
  /// The listed arcs with both ends in a cut's set.
  std::span<const int> inside(std::size_t cut) const {
    return std::span(inside_).subspan(first_inside_[cut],
                                      first_inside_[cut + 1] - first_inside_[cut]);
  }
  /// Rounds the multipliers as prove() does, to multiples of the number that it returns.
  double round_to_quantum(Multipliers& multipliers) const;

 private:
  template <class Widen>
  double evaluate(const Multipliers& multipliers, Cost mask, Widen widen);

  const Network& network_;
  Effort& effort_;
  QArbTable table_;
  NearestIndex nearest_;

  std::vector<Cost> root_cost_;
  /// The listed arcs by tail.
  std::vector<int> first_;
  std::vector<Vertex> head_;
  std::vector<Cost> cost_;
  std::vector<int> inside_;
  std::vector<std::size_t> first_inside_;

  /// By family and vertex: the sum of the duals of its cuts; at 0, of all families.
  std::array<std::vector<double>, kMostFamilies + 1> duals_;
  /// By arc: its cost, with the duals of the cuts that hold both its ends.
  std::vector<double> reduced_;
  Column steps_;
};

}  // namespace cmst::lp
