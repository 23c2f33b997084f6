#pragma once

#include <span>
#include <vector>

#include "geometry/polyline.hpp"

namespace cmst::geometry {

/// Cuts the plane into about one cell for each site. The outer cells reach on for ever.
class Grid {
 public:
  /// There is at least one site.
  explicit Grid(std::span<const Node> sites);

  int size() const { return side_ * side_; }
  int cell(Node node) const;
  /// At least the cells that the cable touches, so two cables that meet share a cell.
  std::vector<int> cells(const Polyline& cable) const;

 private:
  int column(double x) const;
  int row(double y) const;
  void cover(Point a, Point b, std::vector<int>& cells) const;

  int side_;
  Point low_;
  Point cell_;
};

}  // namespace cmst::geometry
