#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "model/contraction.hpp"
#include "model/nearest.hpp"
#include "model/tree.hpp"

namespace cmst::heuristic {

/// A problem as the local search sees it: costs are doubles, an absent edge is merely very dear,
/// and each terminal knows the terminals that it might well be joined to. Of a problem that is
/// not plain it shows the contraction, in the contraction's numbers.
class Landscape {
 public:
  /// Enough to see the subtrees all around a terminal.
  static constexpr int kNearest = 40;

  /// Each terminal gets its `nearest` terminals as neighbours. A few are enough for a first tree.
  explicit Landscape(const Problem& problem, int nearest = kNearest);

  const Contraction& contraction() const { return contraction_; }
  const Problem& problem() const { return problem_; }
  double cost(Vertex u, Vertex v) const {
    return static_cast<double>(std::min(problem_.cost(u, v), absent_));
  }
  /// Whether an edge of this cost is neither absent nor so dear that it stands for an absent one.
  bool usable(Cost cost) const { return cost <= dearest_usable_; }
  /// Whether every terminal has a parent, by a usable edge.
  bool usable(const Parents& parent) const;
  /// Whether some terminal has no usable edge to the root, so that any tree may be hard to find.
  bool gated() const { return gated_; }

  /// The nearest terminals, nearest first: no other has a cheaper usable edge.
  std::span<const Vertex> nearest(Vertex v) const {
    return neighbours(v).first(std::min(neighbours_[v].size(), nearest_));
  }
  /// Those, and then a few in other clusters, still by rising cost.
  std::span<const Vertex> neighbours(Vertex v) const { return neighbours_[v]; }
  /// The typical difference in cost between a terminal's good choices of edge. Positive.
  double grain() const { return grain_; }
  /// A guess at what a unit of overload should cost: a few grains for a mean demand.
  double first_penalty() const {
    return 3 * grain_ * problem_.size() / static_cast<double>(problem_.total_demand() + 1);
  }
  /// Keeps a penalty from falling so low that it takes long to come back, and from overflowing.
  double sensible_penalty(double penalty) const {
    return std::clamp(penalty, first_penalty() / 100, 1e19 + first_penalty());
  }

  /// With all weights 0.
  const NearestIndex& index() const { return index_; }
  const Parents& spanning_tree() const { return spanning_tree_; }

 private:
  void link_clusters();
  void link(Vertex v, Vertex u);
  void measure_grain();

  Contraction contraction_;
  const Problem& problem_;
  NearestIndex index_;
  Parents spanning_tree_;
  Cost absent_;
  Cost dearest_usable_;
  bool gated_ = false;
  std::size_t nearest_;
  std::vector<std::vector<Vertex>> neighbours_;
  double grain_ = 1;
};

}  // namespace cmst::heuristic
