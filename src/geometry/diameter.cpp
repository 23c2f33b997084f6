// Branch and bound over pairs of boxes of a k-d tree. No two positions are farther apart than their
// boxes' farthest corners, also after rounding, so the result is that of trying all pairs.

#include "geometry/diameter.hpp"

#include <algorithm>
#include <numeric>
#include <span>

namespace cmst::geometry {
namespace {

class DiameterSearch {
 public:
  explicit DiameterSearch(const std::vector<Position>& positions)
      : positions_(positions), order_(positions.size()), boxes_(2 * positions.size()) {
    std::iota(order_.begin(), order_.end(), 0);
    split(1, order_);
    search(1, 1);
  }

  std::pair<int, int> ends() const { return ends_; }

 private:
  static constexpr std::size_t kLeafPositions = 8;

  /// Box i is split into 2i and 2i + 1.
  struct Box {
    Position low;
    Position high;
    std::span<const int> members;
  };

  void split(int index, std::span<int> members) {
    Box& box = boxes_[index] = {positions_[members[0]], positions_[members[0]], members};
    for (const int v : members) enclose(positions_[v], box.low, box.high);
    if (members.size() <= kLeafPositions) return;
    const int axis = widest_axis(box.low, box.high);
    const std::size_t half = members.size() / 2;
    std::ranges::nth_element(members, members.begin() + half, {},
                             [&](int v) { return positions_[v][axis]; });
    split(2 * index, members.first(half));
    split(2 * index + 1, members.subspan(half));
  }

  double reach(int a, int b) const {
    Position span;
    for (int axis = 0; axis < 3; ++axis) {
      span[axis] = std::max(boxes_[a].high[axis] - boxes_[b].low[axis],
                            boxes_[b].high[axis] - boxes_[a].low[axis]);
    }
    return squared_distance(span, {});
  }

  void search(int a, int b) {
    if (reach(a, b) <= most_) return;
    if (boxes_[a].members.size() < boxes_[b].members.size()) std::swap(a, b);
    if (boxes_[a].members.size() > kLeafPositions) {
      const int farther = 2 * a + (reach(2 * a, b) < reach(2 * a + 1, b) ? 1 : 0);
      search(farther, b);
      search(farther ^ 1, b);
      return;
    }
    for (const int u : boxes_[a].members) {
      for (const int v : boxes_[b].members) {
        const double squared = squared_distance(positions_[u], positions_[v]);
        if (squared <= most_) continue;
        most_ = squared;
        ends_ = std::minmax(u, v);
      }
    }
  }

  const std::vector<Position>& positions_;
  std::vector<int> order_;
  std::vector<Box> boxes_;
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
