// Branch and bound over pairs of boxes of a k-d tree. No two positions are farther apart than their
// boxes' farthest corners, also after rounding, so the result is that of trying all pairs.

#include "geometry/diameter.hpp"

#include <algorithm>

#include "geometry/kd_tree.hpp"

namespace cmst::geometry {
namespace {

class DiameterSearch {
 public:
  explicit DiameterSearch(const std::vector<Position>& positions) : tree_(positions) {
    search(1, 1);
  }

  std::pair<int, int> ends() const { return ends_; }

 private:
  double reach(int a, int b) const {
    Position span;
    for (int axis = 0; axis < 3; ++axis) {
      span[axis] = std::max(tree_.box(a).high[axis] - tree_.box(b).low[axis],
                            tree_.box(b).high[axis] - tree_.box(a).low[axis]);
    }
    return squared_distance(span, {});
  }

  void search(int a, int b) {
    if (reach(a, b) <= most_) return;
    if (a > b) std::swap(a, b);
    if (!tree_.is_leaf(a)) {
      const int farther = 2 * a + (reach(2 * a, b) < reach(2 * a + 1, b) ? 1 : 0);
      search(farther, b);
      search(farther ^ 1, b);
      return;
    }
    for (const auto& [from, u] : tree_.sites(a)) {
      for (const auto& [to, v] : tree_.sites(b)) {
        const double squared = squared_distance(from, to);
        if (squared <= most_) continue;
        most_ = squared;
        ends_ = std::minmax(u, v);
      }
    }
  }

  KdTree tree_;
  double most_ = 0;
  std::pair<int, int> ends_;
};

}  // namespace

double squared_distance(const Position& a, const Position& b) {
  return (a[0] - b[0]) * (a[0] - b[0]) + (a[1] - b[1]) * (a[1] - b[1]) +
         (a[2] - b[2]) * (a[2] - b[2]);
}

std::pair<int, int> farthest_pair(const std::vector<Position>& positions) {
  return DiameterSearch(positions).ends();
}

}  // namespace cmst::geometry
