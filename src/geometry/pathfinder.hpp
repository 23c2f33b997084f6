// Shortest routes. Such a route is a taut string: it bends only at corners of zones, and its legs
// are tangent to them. So it is a shortest path in the graph of the tangents that are not blocked.

#pragma once

#include <optional>
#include <vector>

#include "geometry/terrain.hpp"

namespace cmst::geometry {

class Pathfinder {
 public:
  /// The terrain must outlive it.
  Pathfinder(const Terrain& terrain, std::vector<Node> sites);

  /// The bends on the way from a site to one inside the border, if the straight way is blocked;
  /// nothing if there is no way. The stage is that of any route from the first site.
  std::optional<std::vector<Node>> bends(int from, Stage stage, int to);

 private:
  /// A state is a corner and the stage of a route there: twice the corner, and 1 more if outside.
  struct Leg {
    int state;
    double length;
  };

  /// The shortest ways from a site to all states.
  struct Ways {
    int site = -1;
    std::vector<double> distance;
    std::vector<int> previous;
  };

  /// The legs from a point to the corners.
  std::vector<Leg> legs(const Corner& from, Stage stage) const;
  const std::vector<Leg>& legs_of_site(int site);
  const Ways& ways_from(int site, Stage stage);

  const Terrain& terrain_;
  std::vector<Node> sites_;
  std::vector<Corner> corners_;
  /// Legs are found when a route first needs them.
  std::vector<std::optional<std::vector<Leg>>> state_legs_;
  std::vector<std::optional<std::vector<Leg>>> site_legs_;
  /// Those from site s are at s modulo the size, until another site needs the place.
  std::vector<Ways> ways_;
};

}  // namespace cmst::geometry
