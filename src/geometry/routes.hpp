#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "geometry/lattice.hpp"
#include "geometry/point.hpp"
#include "geometry/polyline.hpp"
#include "geometry/terrain.hpp"

namespace cmst::geometry {

/// The way that an edge between two sites takes in the plane: the shortest one inside the borders
/// and around the obstacles, the same in both directions. Threads may share it.
///
/// A route from a root outside the borders keeps out of obstacles, enters a border once, and stays
/// inside from there on.
class Routes {
 public:
  /// The first `roots` sites may lie outside the border. With zones, this finds all routes.
  Routes(std::vector<Point> sites, int roots, std::vector<Zone> zones);

  const std::vector<Point>& sites() const { return sites_; }
  int roots() const { return roots_; }
  const std::vector<Zone>& zones() const { return zones_; }

  /// A site in an obstacle has no routes, nor has a terminal outside the border.
  Placement placement(int site) const { return zones_.empty() ? Placement{} : placements_[site]; }

  bool exists(int a, int b) const { return way(a, b) != kNoWay; }
  /// What follows takes a route that does not exist for a straight one.
  bool bends(int a, int b) const { return way(a, b) > kStraight; }
  /// From a to b, both included.
  std::vector<Point> points(int a, int b) const;
  double length(int a, int b) const;

  /// A site other than a and b that is less than `distance` from their route.
  std::optional<int> site_within(int a, int b, double distance) const;

  /// The sites and the routes in exact coordinates. A route runs from its lower site to its higher.
  const Lattice& lattice() const { return lattice_; }
  const std::vector<Node>& nodes() const { return nodes_; }
  Polyline polyline(int a, int b) const {
    return {nodes_[std::min(a, b)], detours_[way(a, b)].nodes, nodes_[std::max(a, b)]};
  }

 private:
  static constexpr std::int32_t kNoWay = 0;
  static constexpr std::int32_t kStraight = 1;

  /// The bends that some routes share, from the lower site to the higher.
  struct Detour {
    std::vector<Node> nodes;
    std::vector<Point> points;
  };

  static std::size_t pair_index(int a, int b) {
    const auto high = static_cast<std::size_t>(std::max(a, b));
    return high * (high + 1) / 2 + std::min(a, b);
  }
  std::int32_t way(int a, int b) const {
    return ways_.empty() ? kStraight : ways_[pair_index(a, b)];
  }
  void find_ways();

  std::vector<Point> sites_;
  int roots_;
  std::vector<Zone> zones_;
  Lattice lattice_;
  std::vector<Node> nodes_;
  /// The sites from west to east.
  std::vector<int> by_x_;
  std::vector<Placement> placements_;
  /// Each pair's detour. Empty if all routes are straight.
  std::vector<std::int32_t> ways_;
  /// Those of kNoWay and kStraight have no bends.
  std::vector<Detour> detours_;
};

}  // namespace cmst::geometry
