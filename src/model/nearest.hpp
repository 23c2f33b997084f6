#pragma once

#include <algorithm>
#include <functional>
#include <limits>
#include <span>
#include <vector>

#include "geometry/kd_tree.hpp"
#include "model/problem.hpp"

namespace cmst {

/// Finds a vertex's cheap edges, where the far end adds a weight to the cost. Sites lie in a k-d
/// tree that knows the least weight in each box; of the other forms it scans the vertex's edges.
/// The problem must outlive it.
class NearestIndex {
 public:
  static constexpr double kFar = std::numeric_limits<double>::infinity();

  /// All weights start at 0.
  explicit NearestIndex(const Problem& problem);

  /// One for each vertex. A weight may be negative, or kFar to hide the vertex.
  void set_weights(std::span<const double> weights);
  void set_weight(Vertex v, double weight);

  /// Calls `limit = visit(v, cost)` once for every edge from u to a v whose cost + weight, added
  /// as doubles, is below the limit, which may only shrink. It may visit other edges too, but none
  /// to a hidden vertex.
  template <class Visit>
  void search(Vertex u, double limit, Visit visit) const {
    search(u, limit, visit, std::identity());
  }
  /// The same with offset(weight) for each weight. It must never fall as the weight rises, and
  /// must leave kFar as it is.
  template <class Visit, class Offset>
  void search(Vertex u, double limit, Visit visit, Offset offset) const {
    const auto consider = [&](Vertex v, Cost cost, int slot) {
      const double weight = offset(weights_[slot]);
      // A cost that a double cannot hold might be rounded past the limit.
      const bool near = static_cast<double>(cost) + weight <= limit || cost > Cost{1} << 53;
      if (near && weight != kFar) limit = visit(v, cost);
    };
    if (marks_.empty()) {
      return problem_->for_each_edge(u, [&](Vertex v, Cost cost) { consider(v, cost, v); });
    }
    if (u == unplaced_) {
      return problem_->for_each_edge(u, [&](Vertex v, Cost cost) { consider(v, cost, slot_[v]); });
    }
    if (unplaced_ != kNoVertex) consider(unplaced_, problem_->cost(u, unplaced_), slot_[unplaced_]);
    search_sites(u, limit, visit, offset);
  }

  /// All vertices, in an order in which searches follow each other faster than at random.
  std::vector<Vertex> sweep() const;

  /// The `count` terminals with the cheapest edges to u, nearest first, or all that have an edge.
  /// The weights must be 0, or kFar for terminals to leave out.
  std::vector<Vertex> nearest(Vertex u, int count) const;

 private:
  using Position = geometry::Position;
  /// What is known of a box beyond its extent.
  struct Mark {
    double least_weight = 0;
    /// Whether its sites all have the same coordinates.
    bool spot = false;
  };

  void weigh(int box);
  double cost_to_spot(Vertex u, int box) const;

  /// At most the cost of any edge from u into the box.
  double least_cost(int box, Vertex u, const Position& from) const {
    return marks_[box].spot ? cost_to_spot(u, box) : underestimate_(tree_.gap(box, from));
  }

  template <class Visit, class Offset>
  void search_sites(Vertex u, double limit, Visit& visit, Offset offset) const {
    struct Waiting {
      int box;
      double least;
    };
    Waiting stack[std::numeric_limits<int>::digits];
    const Position from = tree_.site(slot_[u]).at;
    // No site in the box has a lower sum, since rounding keeps the order of sums.
    const auto appraise = [&](int box) -> Waiting {
      const double weight = offset(marks_[box].least_weight);
      return {box, weight == kFar ? kFar : least_cost(box, u, from) + weight};
    };
    stack[0] = {1, -kFar};
    for (int waiting = 1; waiting > 0;) {
      Waiting next = stack[--waiting];
      while (next.least < limit && !tree_.is_leaf(next.box)) {
        Waiting other = appraise(2 * next.box + 1);
        next = appraise(2 * next.box);
        if (other.least < next.least) std::swap(next, other);
        if (other.least < limit) stack[waiting++] = other;
      }
      if (!(next.least < limit)) continue;
      for (int i = tree_.box(next.box).begin; i < tree_.box(next.box).end; ++i) {
        const auto& [at, v] = tree_.site(i);
        const Position gap = {std::abs(at[0] - from[0]), std::abs(at[1] - from[1]),
                              std::abs(at[2] - from[2])};
        if (underestimate_(gap) + offset(weights_[i]) < limit && v != u && v != unplaced_) {
          limit = visit(v, problem_->cost(u, v));
        }
      }
    }
  }

  const Problem* problem_;
  /// A scattered root, about whose costs the boxes say nothing.
  Vertex unplaced_ = kNoVertex;
  /// Each vertex's place in `weights_` and in the tree.
  std::vector<int> slot_;
  std::vector<double> weights_;
  geometry::KdTree tree_;
  std::vector<Mark> marks_;
  std::vector<int> leaf_of_;
  geometry::Underestimate underestimate_;
};

}  // namespace cmst
