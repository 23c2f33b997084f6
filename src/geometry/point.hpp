#pragma once

namespace cmst::geometry {

struct Point {
  double x = 0;
  double y = 0;

  bool operator==(const Point&) const = default;
};

}  // namespace cmst::geometry
