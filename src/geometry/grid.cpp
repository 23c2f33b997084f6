#include "geometry/grid.hpp"

#include <algorithm>
#include <cmath>

namespace cmst::geometry {

Grid::Grid(std::span<const Node> sites) : side_(static_cast<int>(std::sqrt(sites.size())) + 1) {
  const auto [west, east] = std::ranges::minmax(sites, {}, &Node::x);
  const auto [south, north] = std::ranges::minmax(sites, {}, &Node::y);
  low_ = rough({west.x, south.y});
  const Point span = rough({east.x - west.x, north.y - south.y});
  cell_ = {span.x / side_ + kMargin, span.y / side_ + kMargin};
}

int Grid::cell(Node node) const { return column(rough(node).x) * side_ + row(rough(node).y); }

std::vector<int> Grid::cells(const Polyline& cable) const {
  std::vector<int> cells;
  for (int leg = 0; leg < cable.legs(); ++leg) {
    any_cell(cable[leg], cable[leg + 1], [&cells](int cell) {
      cells.push_back(cell);
      return false;
    });
  }
  std::sort(cells.begin(), cells.end());
  cells.erase(std::unique(cells.begin(), cells.end()), cells.end());
  return cells;
}

std::pair<int, int> Grid::rows_in(int x, Point a, Point b) const {
  if (std::abs(b.x - a.x) > kMargin) {
    const auto at = [a, b](double own_x) {
      return a.y + (b.y - a.y) * std::clamp((own_x - a.x) / (b.x - a.x), 0.0, 1.0);
    };
    const double west = x == 0 ? -HUGE_VAL : low_.x + x * cell_.x - kMargin;
    const double east = x == side_ - 1 ? HUGE_VAL : low_.x + (x + 1) * cell_.x + kMargin;
    a.y = at(west);
    b.y = at(east);
  }
  return {row(std::min(a.y, b.y) - kMargin), row(std::max(a.y, b.y) + kMargin)};
}

}  // namespace cmst::geometry
