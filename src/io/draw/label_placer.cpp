#include "io/draw/label_placer.hpp"

#include <cmath>
#include <limits>

namespace cmst::io {

LabelPlacer::LabelPlacer(const Layout& layout, double radius) {
  for (const Point& point : layout.points) taken_.push_back({point, 2 * radius, 2 * radius});
  for (const std::vector<Point>& route : layout.routes) {
    for (std::size_t i = 1; i < route.size(); ++i) legs_.emplace_back(route[i - 1], route[i]);
  }
}

Point LabelPlacer::place(Point anchor, double distance, double width, double height) {
  constexpr Point kSides[] = {{1, -1}, {1, 0}, {0, -1}, {-1, -1}, {1, 1}, {-1, 0}, {0, 1}, {-1, 1}};
  Box best{};
  double least = std::numeric_limits<double>::infinity();
  for (const Point side : kSides) {
    const double gap = side.x * side.y == 0 ? distance : 0.6 * distance;
    const Box box{{anchor.x + side.x * (gap + width / 2), anchor.y + side.y * (gap + height / 2)},
                  width,
                  height};
    const double covered = clutter(box);
    if (covered < least) {
      least = covered;
      best = box;
    }
  }
  taken_.push_back(best);
  return best.centre;
}

double LabelPlacer::clutter(const Box& box) const {
  const Point centre = box.centre;
  double total = 0;
  for (const Box& other : taken_) {
    const double across = (box.width + other.width) / 2 + 2 - std::abs(centre.x - other.centre.x);
    const double down = (box.height + other.height) / 2 + 1 - std::abs(centre.y - other.centre.y);
    if (across > 0 && down > 0) total += 2 + across * down / 10;
  }
  // An edge misses the box if a level line, an upright one or its own line parts them.
  for (const auto& [a, b] : legs_) {
    const double dx = std::abs(b.x - a.x);
    const double dy = std::abs(b.y - a.y);
    const double aside = twice_the_area(a, b, centre);
    const bool misses = std::abs(a.x + b.x - 2 * centre.x) > dx + box.width ||
                        std::abs(a.y + b.y - 2 * centre.y) > dy + box.height ||
                        2 * std::abs(aside) > dx * (box.height + 3) + dy * (box.width + 3);
    if (!misses) ++total;
  }
  return total;
}

}  // namespace cmst::io
