#include "io/read/base/crs.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "io/text/text.hpp"

namespace cmst::io {

bool adopt_crs(std::string_view name, std::vector<Point>& points, RawInstance& raw) {
  const CoordinateSystem system(name);
  for (Point& point : points) point = system.place(point);
  raw.crs = system.on_globe() ? system.of_places() : system;
  return system.on_globe();
}

}  // namespace cmst::io
