#pragma once

#include <utility>
#include <vector>

#include "io/draw/placement.hpp"

namespace cmst::io {

/// Finds room for labels in a picture, one after the other.
class LabelPlacer {
 public:
  /// The vertices are dots of this radius.
  LabelPlacer(const Layout& layout, double radius);

  /// The centre for a label of this size at `distance` from `anchor`, on the side where it covers
  /// the least of the other labels, the dots and the edges.
  Point place(Point anchor, double distance, double width, double height);

 private:
  struct Box {
    Point centre;
    double width;
    double height;
  };
  double clutter(const Box& box) const;

  std::vector<std::pair<Point, Point>> legs_;
  std::vector<Box> taken_;
};

}  // namespace cmst::io
