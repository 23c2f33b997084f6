#pragma once

// The cable types and routes that a file states, held against the instance.

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/read_tree/stated_tree.hpp"

namespace cmst::io {

/// Of the types with this name, the cheapest that holds the load, or else the largest. Null if no
/// type has the name.
const Cable* cable_named(const Dataset& dataset, std::string_view name, Load load);

/// What an edge costs at this length. The cable is null if the costs are the lengths.
Cost price_of(const Dataset& dataset, Link link, double length, const Cable* cable, Load load);

/// A route that a file draws.
struct DrawnRoute {
  /// Why it cannot be the edge's route, to follow "the edge"; empty if it can.
  std::string fault = {};
  /// From the parent to the child, in the plane of the rules. Empty if it is the shortest route.
  std::vector<Point> points = {};
  double length = 0;
};

/// The plane in which the rules hold: that of x and y, or a chart of the globe.
class Ground {
 public:
  explicit Ground(const Dataset& dataset);

  /// Moves a stated route to this plane, and its ends to the sites.
  DrawnRoute lay(const StatedEdge& stated, Vertex parent, Vertex child) const;
  /// How a route breaks the zones and the clearance. Each text is to follow "the edge".
  std::vector<Violation> judge(const std::vector<Point>& route, Vertex parent, Vertex child) const;

 private:
  std::vector<Point> from_degrees(std::vector<Point> route, Vertex parent, Vertex child) const;

  const Dataset& dataset_;
  std::optional<Chart> chart_;
  std::vector<Point> sites_;
  /// No coordinate of a site or a zone is larger.
  double extent_ = 0;
};

}  // namespace cmst::io
