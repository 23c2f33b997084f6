#include "geometry/routes.hpp"

namespace cmst::geometry {

bool Routes::cross(int a, int b, int c, int d) const {
  const auto side = [&](int from, int to, int at) {
    const Point& p = sites_[from];
    const double area =
        (sites_[to].x - p.x) * (sites_[at].y - p.y) - (sites_[to].y - p.y) * (sites_[at].x - p.x);
    return (area > 0 ? 1 : 0) - (area < 0 ? 1 : 0);
  };
  return side(a, b, c) * side(a, b, d) < 0 && side(c, d, a) * side(c, d, b) < 0;
}

}  // namespace cmst::geometry
