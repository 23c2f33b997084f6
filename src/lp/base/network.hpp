#pragma once

#include <algorithm>
#include <limits>
#include <vector>

#include "model/problem.hpp"

namespace cmst::lp {

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();

/// A problem in the terms of the linear programs. Edges point away from the root, so one arc
/// enters each terminal. That makes it exact to take each terminal's cheapest entering cost off
/// all its entering arcs, and to divide what is left by its common divisor: costs here are in
/// those *units*. Demands and the capacity are divided by the demands' common divisor likewise.
class Network {
 public:
  explicit Network(const Problem& problem);

  const Problem& problem() const { return problem_; }
  int size() const { return problem_.size(); }
  int terminals() const { return problem_.terminals(); }

  /// Whether a canonical tree (see subtree.hpp) can use the arc: not if the head's root edge is no
  /// dearer, since hanging the head on the root instead overloads nothing; and not if its two ends
  /// do not fit one subtree.
  bool usable(Vertex tail, Vertex head) const {
    if (head == kRoot || !problem_.has_edge(tail, head)) return false;
    return tail == kRoot || (problem_.cost(tail, head) < problem_.cost(head, kRoot) &&
                             demands_[tail] + demands_[head] <= capacity_);
  }
  Cost units(Vertex tail, Vertex head) const {
    const Cost above = problem_.cost(tail, head) - cheapest_[head];
    return std::min(unit_ == 1 ? above : above / unit_, dearest_arc_);
  }
  Cost dearest_arc() const { return dearest_arc_; }
  /// Lowers the arcs that cost far more than any tree below the cutoff, such as a huge number that
  /// stands for "no link" and would drown all others. Lower costs only make a bound lower.
  void cap_arcs(Cost cutoff);
  /// The most units that a tree cheaper than `cutoff` can have; negative if there is none.
  Cost target(Cost cutoff) const;
  /// The least cost of a tree of at least this many units.
  Cost cost_of(double units) const;

  Load demand(Vertex v) const { return demands_[v]; }
  Load capacity() const { return capacity_; }
  Load total_demand() const { return total_demand_; }
  /// The fewest subtrees that can hold a non-empty set with this demand.
  Load subtrees_for(Load demand) const {
    return demand <= capacity_ ? 1 : (demand + capacity_ - 1) / capacity_;
  }
  /// A load rounded down to a scale of a few thousand. Loads that fit still do.
  Load coarse(Load load) const { return load >> coarsening_; }
  /// The terminals in a full subtree, on average.
  double subtree_size() const;

  /// Why arcs cannot be indexed by their load, as `price` needs; null if they can.
  static const char* why_not_indexed(const Problem& problem);
  bool indexed() const { return indexed_; }
  /// The index of a load: itself, or always 0 where arcs are not indexed.
  int level(Load load) const { return indexed_ ? static_cast<int>(load) : 0; }
  /// No column has more arcs than this.
  int longest_column() const { return longest_column_; }

 private:
  const Problem& problem_;
  std::vector<Load> demands_;
  Load capacity_ = 1;
  Load total_demand_ = 0;
  int coarsening_ = 0;
  bool indexed_;
  int longest_column_ = 0;
  std::vector<Cost> cheapest_;
  Cost base_ = 0;
  Cost unit_ = 0;
  Cost dearest_arc_ = 0;
  Cost dearest_tree_ = 0;
};

}  // namespace cmst::lp
