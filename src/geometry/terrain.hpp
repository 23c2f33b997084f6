// The ground that routes may use: what is inside some border, if there is one, and in no obstacle,
// together with its outline. So a route may run along an edge that has such ground on one side, and
// not along a seam between two obstacles, or between an obstacle and the border.

#pragma once

#include <cstdint>
#include <vector>

#include "geometry/lattice.hpp"

namespace cmst::geometry {

/// A polygon that routes stay inside of, or outside.
struct Zone {
  bool border = false;
  std::vector<Point> corners;
};

/// Where a point lies. A zone's edge belongs to the ground beside it.
struct Placement {
  enum class Kind { kInside, kOutsideBorder, kInObstacle };

  Kind kind = Kind::kInside;
  /// The obstacle's place among the zones.
  int zone = -1;
};

/// How far a route has come. One from outside the border may enter it once, and then stays inside.
enum class Stage : std::uint8_t { kInside, kOutside, kBlocked };

/// Where a shortest route may bend.
struct Corner {
  /// Whether a route that bends here can have a leg to `other`: it must not point into the zone.
  bool tangent(Node other) const { return side(other, at, before) * side(other, at, after) >= 0; }

  Node at;
  /// Its neighbours on the zone's outline; or itself, where the outline is not one zone's alone.
  Node before;
  Node after;
};

class Terrain {
 public:
  Terrain(const std::vector<Zone>& zones, const Lattice& lattice);

  Placement place(Node point) const;
  /// The stage of a route after a straight leg.
  Stage walk(Node from, Node to, Stage stage) const;
  std::vector<Corner> corners() const;

 private:
  struct Outline {
    bool border;
    std::vector<Node> nodes;
    Node low;
    Node high;
  };

  template <class Visit>
  void for_each_stretch(Node from, Node to, Visit visit) const;

  std::vector<Outline> outlines_;
  int borders_ = 0;
};

}  // namespace cmst::geometry
