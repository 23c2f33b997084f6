#pragma once

#include <vector>

#include "model/problem.hpp"

namespace cmst::heuristic {

/// Where the terminals lie, as seen from the roots along their cables' routes. Behind an obstacle
/// or a bay of the border, the straight line would give the wrong root and the wrong neighbours.
class Bearings {
 public:
  explicit Bearings(const Problem& problem);

  /// Whether the vertices have places. If not, both lengths below are costs.
  bool placed() const { return !places_.empty(); }
  /// The straight distance, and the length of the route, which takes longer to find.
  double distance(Vertex root, Vertex v) const;
  double way(Vertex root, Vertex v) const;
  /// The angle at which the route leaves the root, and then its turn at each bend. Shortest routes
  /// from one root do not cross, so sorting by this goes once around the root. Needs places.
  std::vector<double> course(Vertex root, Vertex v) const;

 private:
  std::vector<geometry::Point> route(Vertex root, Vertex v) const;

  const Problem& problem_;
  std::vector<geometry::Point> places_;
  /// The rule about places, or null.
  const Rule* rule_ = nullptr;
};

/// An edge's cost, where an absent edge is merely dear.
double finite_cost(const Problem& problem, Vertex u, Vertex v);

}  // namespace cmst::heuristic
