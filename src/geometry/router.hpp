// Shortest detours. A cable that must keep out of other cables' way is a taut string: it bends only
// at *waypoints*, which are the ends and bends of those cables and the corners of zones. With a
// clearance, the corners of a polygon around a site's circle take the place of the site.
//
// A search by A* begins with the two ends alone, and learns waypoints from whatever blocks a leg.
// It passes each waypoint on the left or on the right, and all cables there must be on that side.
// That misses a few ways through crowded trenches, and does not see every crossing of three or more
// cables. So the router only proposes; a CrossingCounter decides.

#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "geometry/grid.hpp"
#include "geometry/routes.hpp"

namespace cmst::geometry {

class Router {
 public:
  struct Course {
    std::vector<Node> bends;
    /// How much longer it is than the route between its ends, in the unit of the sites.
    double extra = 0;
  };

  /// The routes must outlive it. A polygon has so many `sides`, which stay `margin` outside the
  /// circle.
  Router(const Routes& routes, double clearance, int sides, double margin);

  /// Makes a cable an obstacle, and returns its number, which is reused once it is lifted.
  int lay(int from, std::span<const Node> bends, int to);
  void lift(int cable);

  /// The shortest course that it finds with at most this extra length. The two sites have a route,
  /// and only `from` may be a root.
  std::optional<Course> find(int from, int to, double most_extra, bool keep_clear = true);
  /// The cables that the last search had to consider. No other's lifting could shorten its course.
  std::span<const int> met() const { return met_; }
  /// In about a nanosecond each.
  double work() const { return work_; }

 private:
  struct Cable {
    int from = 0;
    int to = 0;
    std::vector<Node> points;
    /// The last search that met it.
    std::int64_t met_in = 0;
  };
  /// A straight part of a cable, as a cell of the grid lists it.
  struct Piece {
    Node a;
    Node b;
    int cable;
  };
  /// A direction in which a cable leaves a waypoint, and whether that cable ends there.
  struct Arm {
    Node to;
    int cable;
    bool ends;
  };
  struct Waypoint {
    Corner corner;
    double to_goal;
    /// Its part of `arms_`.
    int first_arm;
    int last_arm;
  };
  /// A way to a *state*: twice a waypoint, and 1 more if that stays on the course's right.
  struct Label {
    double length;
    int before;
    Stage stage;
  };
  /// A leg that has yet to be tested.
  struct Step {
    double estimate;
    double length;
    int from;
    int to;

    bool operator<(const Step& other) const { return estimate > other.estimate; }
  };

  std::span<const Arm> arms_of(const Waypoint& waypoint) const {
    return std::span(arms_).subspan(waypoint.first_arm, waypoint.last_arm - waypoint.first_arm);
  }
  bool is_free(const Polyline& course);
  std::optional<Course> search(double direct);
  void offer(int state, int waypoint);
  bool may_leave(int state, Node next, bool& alongside) const;
  Stage test_leg(Node from, Node to, Stage stage);
  int cable_across(Node from, Node to);
  std::optional<int> site_beside(Node from, Node to);
  void meet(int cable);
  void add_site(int site);
  void add_waypoint(const Corner& corner);
  void append_arms(Node at);
  std::vector<Node> bends_to_goal() const;

  const Routes& routes_;
  double clearance_;
  /// The length of a step on the lattice.
  double unit_;
  std::vector<Corner> corners_;
  /// A polygon's corners, from its site. They are rounded to multiples of the grain.
  std::vector<Node> polygon_;
  std::int64_t grain_ = 1;
  Grid grid_;
  std::vector<std::vector<Piece>> pieces_;
  std::vector<Cable> cables_;
  std::vector<int> lifted_;
  double work_ = 0;

  // The search in hand.
  std::int64_t searches_ = 0;
  int from_ = 0;
  int to_ = 0;
  double longest_ = 0;
  bool keeps_clear_ = false;
  bool knows_corners_ = false;
  std::vector<std::int64_t> site_met_in_;
  std::vector<int> met_;
  std::vector<Waypoint> waypoints_;
  std::vector<Arm> arms_;
  std::vector<Label> labels_;
  std::vector<int> reached_;
  std::vector<Step> steps_;
};

}  // namespace cmst::geometry
