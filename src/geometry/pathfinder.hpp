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

  void start_at(int site, Stage stage);
  /// The bends on the way from the start to a site inside the border; nothing if there is no way.
  std::optional<std::vector<Node>> bends_to(int site);

 private:
  /// A state is a corner and the stage of a route there: twice the corner, and 1 more if outside.
  struct Leg {
    int state;
    double length;
  };

  /// The legs from a point to the corners.
  std::vector<Leg> legs(const Corner& from, Stage stage) const;
  const std::vector<Leg>& legs_of_site(int site);
  void search();

  const Terrain& terrain_;
  std::vector<Node> sites_;
  std::vector<Corner> corners_;
  /// Legs are found when a route first needs them.
  std::vector<std::optional<std::vector<Leg>>> state_legs_;
  std::vector<std::optional<std::vector<Leg>>> site_legs_;

  Node start_;
  Stage stage_ = Stage::kInside;
  /// By state; empty until a route from this start has to bend.
  std::vector<double> distance_;
  std::vector<int> previous_;
};

}  // namespace cmst::geometry
