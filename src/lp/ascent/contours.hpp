#pragma once

#include <utility>
#include <vector>

#include "lp/ascent/arborescence.hpp"
#include "lp/ascent/multipliers.hpp"
#include "lp/ascent/progress.hpp"
#include "lp/base/effort.hpp"
#include "model/nearest.hpp"
#include "model/tree.hpp"

namespace cmst::lp {

/// A bound for large subtrees, where q-arbs are slow and weak: capacity cuts on nested sets,
/// relaxed into a minimum arborescence.
///
/// Give the root the *height* 0, and each terminal one that is not negative. The terminals above
/// any height form a *contour*, which a tree enters with at least as many arcs as the contour needs
/// subtrees. Summed over all heights: the arcs of a tree together climb at least the integral of
/// that number. So a tree costs at least that integral, plus the cheapest arborescence if each
/// arc's climb is taken off its cost. This holds for any heights.
///
/// The contours begin as circles around the root. The heights then move as the multipliers of an
/// Ascent do, and the contours bend to where few arcs cross.
class Contours {
 public:
  /// The problem is plain, and the tree spans it. The problem must outlive this.
  Contours(const Problem& problem, const Parents& spanning_tree, Effort& effort);

  /// Some steps on the listed arcs, then a proof over all, which adds arcs.
  void round();
  /// The best that it has proven.
  Cost bound() const { return progress_.bound(); }
  /// Whether rounds have ceased to close the gap to this cost, which may be kNoTree.
  bool stalled(Cost cutoff) const;
  /// Gives an Ascent on the same problem the prizes and cuts with which it starts at about this
  /// bound.
  void hand_over(const Network& network, Multipliers& start);

 private:
  using Heights = std::vector<double>;

  void list(std::vector<std::pair<Vertex, Vertex>> arcs);
  void step();
  void sort_by_height();
  void space_contours(Heights& trial) const;
  void bend_contours(Heights& trial);
  std::vector<Cost> solve(const Heights& heights);
  void prove();

  const Problem& problem_;
  Effort& effort_;
  NearestIndex nearest_;
  /// An arborescence is found in costs times this, so that heights can be finer than costs.
  Cost scale_;
  Arborescence arborescence_;

  /// Sorted. By arc: its cost, its part in the running mean of the arborescences, and the number of
  /// full loads that it carries there.
  std::vector<std::pair<Vertex, Vertex>> arcs_;
  std::vector<Cost> cost_;
  std::vector<double> mean_;
  std::vector<double> flow_;

  Heights height_;
  /// The terminals from the highest down. Of equals, the farther from the root comes first.
  std::vector<Vertex> order_;
  std::vector<int> far_rank_;
  /// How far a step moves a height for a violation of 1.
  double step_ = 0;
  Progress progress_;
};

}  // namespace cmst::lp
