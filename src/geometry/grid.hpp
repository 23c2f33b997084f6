#pragma once

#include <algorithm>
#include <span>
#include <utility>
#include <vector>

#include "geometry/polyline.hpp"

namespace cmst::geometry {

/// Cuts the plane into about one cell for each site. The outer cells reach on for ever.
class Grid {
 public:
  /// There is at least one site.
  explicit Grid(std::span<const Node> sites);

  int size() const { return side_ * side_; }
  int cell(Node node) const;
  /// At least the cells that the cable touches, so two cables that meet share a cell.
  std::vector<int> cells(const Polyline& cable) const;
  /// Calls visit(cell) once for at least each cell that a straight leg touches, from about its
  /// first end on, until one returns true.
  template <class Visit>
  bool any_cell(Node from, Node to, const Visit& visit) const {
    const Point a = rough(from);
    const Point b = rough(to);
    const double margin = a.x <= b.x ? kMargin : -kMargin;
    const int last = column(b.x + margin);
    for (int x = column(a.x - margin);; x += margin > 0 ? 1 : -1) {
      const auto [south, north] = rows_in(x, a, b);
      for (int y = south; y <= north; ++y) {
        if (visit(x * side_ + (a.y <= b.y ? y : south + north - y))) return true;
      }
      if (x == last) return false;
    }
  }

 private:
  /// Far above the error of a node's coordinate as a double, which is at most 256.
  static constexpr double kMargin = 1e6;

  static Point rough(Node node) {
    return {static_cast<double>(node.x), static_cast<double>(node.y)};
  }
  int column(double x) const {
    return static_cast<int>(std::clamp((x - low_.x) / cell_.x, 0.0, side_ - 1.0));
  }
  int row(double y) const {
    return static_cast<int>(std::clamp((y - low_.y) / cell_.y, 0.0, side_ - 1.0));
  }
  /// The first and the last row that the leg from a to b may touch in a column.
  std::pair<int, int> rows_in(int x, Point a, Point b) const;

  int side_;
  Point low_;
  Point cell_;
};

}  // namespace cmst::geometry
