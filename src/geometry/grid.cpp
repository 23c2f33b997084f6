#include "geometry/grid.hpp"

#include <algorithm>
#include <cmath>

namespace cmst::geometry {
namespace {

// Far above the error of a node's coordinate as a double, which is at most 64.
constexpr double kCellMargin = 1e6;

Point rough(Node node) { return {static_cast<double>(node.x), static_cast<double>(node.y)}; }

}  // namespace

Grid::Grid(std::span<const Node> sites) : side_(static_cast<int>(std::sqrt(sites.size())) + 1) {
  const auto [west, east] = std::ranges::minmax(sites, {}, &Node::x);
  const auto [south, north] = std::ranges::minmax(sites, {}, &Node::y);
  low_ = rough({west.x, south.y});
  const Point span = rough({east.x - west.x, north.y - south.y});
  cell_ = {span.x / side_ + kCellMargin, span.y / side_ + kCellMargin};
}

int Grid::cell(Node node) const { return column(rough(node).x) * side_ + row(rough(node).y); }

std::vector<int> Grid::cells(const Polyline& cable) const {
  std::vector<int> cells;
  for (int leg = 0; leg < cable.legs(); ++leg) {
    const Point a = rough(cable[leg]);
    const Point b = rough(cable[leg + 1]);
    const auto point_at = [&](double share) {
      return Point{a.x + share * (b.x - a.x), a.y + share * (b.y - a.y)};
    };
    const int pieces =
        1 + std::max(std::abs(column(a.x) - column(b.x)), std::abs(row(a.y) - row(b.y)));
    for (int piece = 0; piece < pieces; ++piece)
      cover(point_at(1.0 * piece / pieces), point_at((piece + 1.0) / pieces), cells);
  }
  std::sort(cells.begin(), cells.end());
  cells.erase(std::unique(cells.begin(), cells.end()), cells.end());
  return cells;
}

int Grid::column(double x) const {
  return static_cast<int>(std::clamp((x - low_.x) / cell_.x, 0.0, side_ - 1.0));
}

int Grid::row(double y) const {
  return static_cast<int>(std::clamp((y - low_.y) / cell_.y, 0.0, side_ - 1.0));
}

void Grid::cover(Point a, Point b, std::vector<int>& cells) const {
  const int east = column(std::max(a.x, b.x) + kCellMargin);
  const int north = row(std::max(a.y, b.y) + kCellMargin);
  for (int x = column(std::min(a.x, b.x) - kCellMargin); x <= east; ++x) {
    for (int y = row(std::min(a.y, b.y) - kCellMargin); y <= north; ++y)
      cells.push_back(x * side_ + y);
  }
}

}  // namespace cmst::geometry
