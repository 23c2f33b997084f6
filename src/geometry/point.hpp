#pragma once

namespace cmst::geometry {

struct Point {
  double x = 0;
  double y = 0;
};

}  // namespace cmst::geometry
