#pragma once

#include <cmath>
#include <span>
#include <vector>

#include "geometry/point.hpp"

namespace cmst::geometry {

/// Positions in nested boxes, for searches that can pass over a whole box. Box 1 holds them all,
/// and box i is halved into 2i and 2i + 1 unless it is a leaf.
class KdTree {
 public:
  struct Site {
    Position at;
    /// Its place among the positions that were given.
    int number;
  };
  /// The least box around the sites from `begin` to before `end`.
  struct Box {
    Position low;
    Position high;
    int begin;
    int end;
  };

  /// Without positions there are no boxes.
  explicit KdTree(std::span<const Position> positions = {});

  /// One more than the last box's number.
  int boxes() const { return static_cast<int>(boxes_.size()); }
  bool is_leaf(int box) const { return box >= first_leaf_; }
  const Box& box(int box) const { return boxes_[box]; }
  const Site& site(int slot) const { return sites_[slot]; }
  std::span<const Site> sites(int box) const {
    return std::span(sites_).subspan(boxes_[box].begin, boxes_[box].end - boxes_[box].begin);
  }

  /// How far a position lies outside a box, on each axis.
  Position gap(int box, const Position& from) const {
    Position gap;
    for (int axis = 0; axis < 3; ++axis) {
      gap[axis] = std::abs(from[axis] - std::min(std::max(from[axis], boxes_[box].low[axis]),
                                                 boxes_[box].high[axis]));
    }
    return gap;
  }
  /// Calls `limit = visit(site)` for at least each site whose `distance(gap)` from a position is at
  /// most the limit, near ones first. The distance must not fall as a gap grows.
  template <class Distance, class Visit>
  double search(const Position& from, const Distance& distance, const Visit& visit,
                double limit = HUGE_VAL, int box = 1) const {
    if (distance(gap(box, from)) > limit) return limit;
    if (is_leaf(box)) {
      for (const Site& site : sites(box)) limit = visit(site);
      return limit;
    }
    const int near =
        2 * box + (distance(gap(2 * box, from)) <= distance(gap(2 * box + 1, from)) ? 0 : 1);
    return search(from, distance, visit, search(from, distance, visit, limit, near), near ^ 1);
  }

 private:
  void split(int box, int begin, int end);

  std::vector<Site> sites_;
  std::vector<Box> boxes_;
  int first_leaf_ = 1;
};

}  // namespace cmst::geometry
