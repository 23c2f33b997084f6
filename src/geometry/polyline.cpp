#include "geometry/polyline.hpp"

namespace cmst::geometry {
namespace {

// 1 if the ray from b to `to` is left of the way from a over b to c, -1 if right, 0 if along it.
int side_of_bend(Node a, Node b, Node c, Node to) {
  const int of_first = side(a, b, to);
  const int of_second = side(b, c, to);
  if ((of_first == 0 && dot(b, a, to) > 0) || (of_second == 0 && dot(b, c, to) > 0)) return 0;
  const bool left =
      side(a, b, c) > 0 ? of_first > 0 && of_second > 0 : of_first > 0 || of_second > 0;
  return left ? 1 : -1;
}

bool crosses_at_bend(const Polyline& bent, const Polyline& other) {
  for (int i = 1; i < bent.legs(); ++i) {
    const Node at = bent[i];
    if (at == other.last) continue;
    for (int j = 0; j < other.legs(); ++j) {
      if (at == other[j] || !on_segment(other[j], other[j + 1], at)) continue;
      const Node onward = other[at == other[j + 1] ? j + 2 : j + 1];
      const auto side_of = [&](Node to) { return side_of_bend(bent[i - 1], at, bent[i + 1], to); };
      if (side_of(other[j]) * side_of(onward) < 0) return true;
    }
  }
  return false;
}

}  // namespace

bool polylines_cross(const Polyline& one, const Polyline& other) {
  bool touch = false;
  for (int i = 0; i < one.legs(); ++i) {
    const Node a = one[i];
    const Node b = one[i + 1];
    int was = side(a, b, other.first);
    for (int j = 1; j <= other.legs(); ++j) {
      const int is = side(a, b, other[j]);
      if (was * is <= 0) {
        const int ends = side(other[j - 1], other[j], a) * side(other[j - 1], other[j], b);
        if (ends < 0 && was * is < 0) return true;
        touch = touch || ends <= 0;
      }
      was = is;
    }
  }
  return touch && (crosses_at_bend(one, other) || crosses_at_bend(other, one));
}

}  // namespace cmst::geometry
