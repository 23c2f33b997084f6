#include "io/plane.hpp"

#include <algorithm>
#include <cmath>

namespace cmst::io {

double distance_between(Point a, Point b) { return std::hypot(a.x - b.x, a.y - b.y); }

double distance_to_side(Point p, Point a, Point b) {
  const Point way{b.x - a.x, b.y - a.y};
  const Point aside{p.x - a.x, p.y - a.y};
  const double squared = way.x * way.x + way.y * way.y;
  const double share =
      squared == 0 ? 0 : std::clamp((aside.x * way.x + aside.y * way.y) / squared, 0.0, 1.0);
  const Point gap{aside.x - share * way.x, aside.y - share * way.y};
  return std::sqrt(gap.x * gap.x + gap.y * gap.y);
}

double twice_the_area(Point a, Point b, Point c) {
  return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}

Extent::Extent(std::span<const Point> points)
    : west(points[0].x), east(west), south(points[0].y), north(south) {
  for (const auto& [x, y] : points) {
    west = std::min(west, x);
    east = std::max(east, x);
    south = std::min(south, y);
    north = std::max(north, y);
  }
}

double Extent::gap_to(const Extent& other) const {
  return std::max({other.west - east, west - other.east, other.south - north, south - other.north});
}

}  // namespace cmst::io
