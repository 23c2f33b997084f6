#pragma once

#include <utility>
#include <vector>

#include "geometry/point.hpp"

namespace cmst::geometry {

/// A polygon that routes stay inside of, or outside.
struct Zone {
  bool border = false;
  std::vector<Point> corners;
};

/// The way that an edge between two sites takes in the plane. Threads may share it.
class Routes {
 public:
  /// The first `roots` sites may lie outside the border.
  Routes(std::vector<Point> sites, int roots, std::vector<Zone> zones)
      : sites_(std::move(sites)), roots_(roots), zones_(std::move(zones)) {}

  const std::vector<Point>& sites() const { return sites_; }
  int roots() const { return roots_; }
  const std::vector<Zone>& zones() const { return zones_; }

  /// Whether the route from a to b crosses that from c to d. To touch it, or to run along it, is
  /// not to cross it.
  bool cross(int a, int b, int c, int d) const;

 private:
  std::vector<Point> sites_;
  int roots_;
  std::vector<Zone> zones_;
};

}  // namespace cmst::geometry
