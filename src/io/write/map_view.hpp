#pragma once

#include <vector>

#include "io/branches.hpp"

namespace cmst::io {

/// The coordinates in which a result goes onto a map. The dataset has points, and outlives this.
class MapView {
 public:
  /// Where x and y were measured and degrees stand beside them, the degrees serve a map that has no
  /// name, unless `as_measured`.
  explicit MapView(const Dataset& dataset, bool as_measured = false);

  bool on_globe() const { return on_globe_; }
  CoordinateSystem system() const { return on_globe_ ? dataset_.crs.of_places() : dataset_.crs; }
  const std::vector<Point>& sites() const { return on_globe_ ? dataset_.places : dataset_.points; }
  /// From the parent to the child.
  std::vector<Point> route(const Branch& branch) const;
  /// Each with its first corner repeated at the end.
  std::vector<geometry::Zone> zones() const;

 private:
  const Dataset& dataset_;
  bool on_globe_;
};

}  // namespace cmst::io
