#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "geometry/kd_tree.hpp"
#include "geometry/lattice.hpp"
#include "geometry/point.hpp"
#include "geometry/polyline.hpp"
#include "geometry/terrain.hpp"

namespace cmst::geometry {

/// The way that an edge between two sites takes in the plane: the shortest one inside the borders
/// and around the obstacles, the same in both directions. A route is found when it is first
/// wanted. Threads may share it.
///
/// A route from a root outside the borders keeps out of obstacles, enters a border once, and stays
/// inside from there on.
class Routes {
 public:
  /// A route that is not to be found.
  struct Given {
    int from;
    int to;
    std::vector<Point> bends;
  };

  /// The first `roots` sites may lie outside the border.
  Routes(std::vector<Point> sites, int roots, std::vector<Zone> zones);
  /// Those of one layout: on the same ground, these routes, and any other is straight.
  Routes(const Routes& ground, const std::vector<Given>& given);
  ~Routes();

  const std::vector<Point>& sites() const { return sites_; }
  int roots() const { return roots_; }
  const std::vector<Zone>& zones() const { return zones_; }
  const Terrain& terrain() const { return terrain_; }

  /// A site in an obstacle has no routes, nor has a terminal outside the border.
  Placement placement(int site) const { return zones_.empty() ? Placement{} : placements_[site]; }

  bool exists(int a, int b) const { return &way(a, b) != &no_way_; }
  /// What follows takes a route that does not exist for a straight one.
  bool bends(int a, int b) const { return !way(a, b).nodes.empty(); }
  /// From the lower site to the higher.
  std::span<const Point> bend_points(int a, int b) const { return way(a, b).points; }
  /// From a to b, both included.
  std::vector<Point> points(int a, int b) const;
  double length(int a, int b) const;

  /// A site other than a and b that is less than `distance` from their route.
  std::optional<int> site_within(int a, int b, double distance) const {
    return distance > 0 ? site_within(polyline(a, b), a, b, distance) : std::nullopt;
  }
  /// The same for any course between them.
  std::optional<int> site_within(const Polyline& course, int a, int b, double distance) const;

  /// The sites and the routes in exact coordinates. A route runs from its lower site to its higher.
  const Lattice& lattice() const { return lattice_; }
  const std::vector<Node>& nodes() const { return nodes_; }
  Polyline polyline(int a, int b) const {
    return {nodes_[std::min(a, b)], way(a, b).nodes, nodes_[std::max(a, b)]};
  }

 private:
  /// The bends that some routes share, from the lower site to the higher.
  struct Way {
    std::vector<Node> nodes;
    std::vector<Point> points;
  };
  class Finder;

  Routes(std::vector<Point> sites, int roots, std::vector<Zone> zones, double largest_bend);
  const Way& way(int a, int b) const {
    return finder_ || !given_.empty() ? look_up(a, b) : straight_;
  }
  const Way& look_up(int a, int b) const;

  std::vector<Point> sites_;
  int roots_;
  std::vector<Zone> zones_;
  Lattice lattice_;
  Terrain terrain_;
  std::vector<Node> nodes_;
  /// The nodes, roughly.
  KdTree boxes_;
  std::vector<Placement> placements_;
  Way straight_;
  Way no_way_;
  std::map<std::pair<int, int>, Way> given_;
  /// Null without zones, and for a layout.
  std::unique_ptr<Finder> finder_;
};

}  // namespace cmst::geometry
