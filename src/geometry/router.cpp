#include "geometry/router.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

namespace cmst::geometry {
namespace {

constexpr int kStartState = 0;
constexpr int kGoalWaypoint = 1;
constexpr int kNoCable = -1;
// A search gives up after so many legs. One around a few strings tests some dozens.
constexpr int kMostTestedLegs = 5'000;

// Nanoseconds for a search, for a cell of the grid, for a waypoint and each leg to it, and for a
// test of the clearance or of the zones.
constexpr double kWorkPerSearch = 100;
constexpr double kWorkPerCell = 25;
constexpr double kWorkPerWaypoint = 60;
constexpr double kWorkPerLeg = 25;
constexpr double kWorkPerClearance = 400;
constexpr double kWorkPerZoneCorner = 6;

double apart(Node a, Node b) {
  const auto dx = static_cast<double>(a.x - b.x);
  const auto dy = static_cast<double>(a.y - b.y);
  return std::sqrt(dx * dx + dy * dy);
}

double length_of(const Polyline& course) {
  double sum = 0;
  for (int leg = 0; leg < course.legs(); ++leg) sum += apart(course[leg], course[leg + 1]);
  return sum;
}

bool same_heading(Node at, Node a, Node b) { return area(at, a, b) == 0 && dot(at, a, b) > 0; }

}  // namespace

Router::Router(const Routes& routes, double clearance, int sides, double margin)
    : routes_(routes),
      clearance_(clearance),
      unit_(routes.lattice().point({1, 0}).x),
      corners_(routes.terrain().corners()),
      grid_(routes.nodes()),
      pieces_(grid_.size()),
      site_met_in_(routes.nodes().size(), 0) {
  // A corner that no pair of doubles can name would move when it is written.
  const Lattice& lattice = routes.lattice();
  std::erase_if(corners_,
                [&](const Corner& c) { return lattice.node(lattice.point(c.at)) != c.at; });
  // Sums of a node and a corner must fit 63 bits.
  constexpr double kLargestRadius = 2e18;
  const double half_angle = std::numbers::pi / sides;
  const double radius = (clearance + margin) / std::cos(half_angle) / unit_;
  if (clearance <= 0 || radius > kLargestRadius) return;
  // Few digits look better, and rounding to them takes a part of the margin only.
  while (static_cast<double>(grain_) * 40 < margin / unit_) grain_ *= 10;
  for (int i = 0; i < sides; ++i) {
    const double angle = (2 * i + 1) * half_angle;
    polygon_.push_back(
        {std::llround(radius * std::cos(angle)), std::llround(radius * std::sin(angle))});
  }
}

int Router::lay(int from, std::span<const Node> bends, int to) {
  if (lifted_.empty()) {
    lifted_.push_back(static_cast<int>(cables_.size()));
    cables_.emplace_back();
  }
  const int number = lifted_.back();
  lifted_.pop_back();
  Cable& cable = cables_[number];
  cable.from = from;
  cable.to = to;
  cable.points.assign(1, routes_.nodes()[from]);
  cable.points.insert(cable.points.end(), bends.begin(), bends.end());
  cable.points.push_back(routes_.nodes()[to]);
  for (std::size_t i = 1; i < cable.points.size(); ++i) {
    const Piece piece{cable.points[i - 1], cable.points[i], number};
    if (piece.a == piece.b) continue;
    grid_.any_cell(piece.a, piece.b, [&](int cell) {
      pieces_[cell].push_back(piece);
      work_ += kWorkPerCell;
      return false;
    });
  }
  return number;
}

void Router::lift(int cable) {
  const std::vector<Node>& points = cables_[cable].points;
  for (std::size_t i = 1; i < points.size(); ++i) {
    grid_.any_cell(points[i - 1], points[i], [&](int cell) {
      std::erase_if(pieces_[cell], [cable](const Piece& piece) { return piece.cable == cable; });
      work_ += kWorkPerCell;
      return false;
    });
  }
  lifted_.push_back(cable);
}

std::optional<Router::Course> Router::find(int from, int to, double most_extra, bool keep_clear) {
  work_ += kWorkPerSearch;
  ++searches_;
  from_ = from;
  to_ = to;
  keeps_clear_ = keep_clear && clearance_ > 0;
  met_.clear();
  arms_.clear();
  const Polyline route = routes_.polyline(from, to);
  if (is_free(route)) {
    Course course{{route.bends.begin(), route.bends.end()}, 0};
    if (from > to) std::ranges::reverse(course.bends);
    return course;
  }
  // The sum of a straight course's legs may be a little more than its length.
  const double direct = length_of(route);
  longest_ = direct * (1 + 1e-12) + most_extra / unit_;
  return search(direct);
}

bool Router::is_free(const Polyline& course) {
  for (int leg = 0; leg < course.legs(); ++leg) {
    if (cable_across(course[leg], course[leg + 1]) != kNoCable ||
        site_beside(course[leg], course[leg + 1])) {
      return false;
    }
  }
  for (const Node& bend : course.bends) append_arms(bend);
  return arms_.empty();
}

std::optional<Router::Course> Router::search(double direct) {
  const Node start = routes_.nodes()[from_];
  const Node goal = routes_.nodes()[to_];
  const bool outside = routes_.placement(from_).kind == Placement::Kind::kOutsideBorder;
  knows_corners_ = false;
  waypoints_.assign(
      {{{start, start, start}, apart(start, goal), 0, 0}, {{goal, goal, goal}, 0, 0, 0}});
  labels_.assign(2 * waypoints_.size(), {HUGE_VAL, -1, Stage::kInside});
  labels_[kStartState] = {0, -1, outside ? Stage::kOutside : Stage::kInside};
  reached_.assign(1, kStartState);
  steps_.clear();
  offer(kStartState, kGoalWaypoint);
  for (int tested = 0; !steps_.empty() && tested < kMostTestedLegs;) {
    std::pop_heap(steps_.begin(), steps_.end());
    const Step step = steps_.back();
    steps_.pop_back();
    if (step.length >= labels_[step.to].length) continue;
    ++tested;
    const int known = static_cast<int>(waypoints_.size());
    const Stage stage = test_leg(waypoints_[step.from / 2].corner.at,
                                 waypoints_[step.to / 2].corner.at, labels_[step.from].stage);
    for (int fresh = known; fresh < std::ssize(waypoints_); ++fresh) {
      for (const int state : reached_) offer(state, fresh);
    }
    if (stage == Stage::kBlocked) continue;
    if (labels_[step.to].before < 0) reached_.push_back(step.to);
    labels_[step.to] = {step.length, step.from, stage};
    if (step.to / 2 == kGoalWaypoint)
      return Course{bends_to_goal(), std::max(0.0, step.length - direct) * unit_};
    for (int next = kGoalWaypoint; next < std::ssize(waypoints_); ++next) offer(step.to, next);
  }
  return std::nullopt;
}

// Queues the leg, for each side on which it may pass the waypoint.
void Router::offer(int state, int waypoint) {
  work_ += kWorkPerLeg;
  const Corner& here = waypoints_[state / 2].corner;
  const Waypoint& next = waypoints_[waypoint];
  const Node there = next.corner.at;
  if (there == here.at || !next.corner.tangent(here.at) || !here.tangent(there)) return;
  const double length = labels_[state].length + apart(here.at, there);
  bool alongside = false;
  if (length + next.to_goal > longest_ || !may_leave(state, there, alongside)) return;

  // A taut string wraps the cables that end at a waypoint. And one that it runs along stays on the
  // same side of it.
  const std::span<const Arm> arms = arms_of(next);
  for (int right = 0; right < (arms.empty() ? 1 : 2); ++right) {
    const auto sticks_out = [&](const Arm& arm) {
      return arm.ends && side(here.at, there, arm.to) == (right == 1 ? 1 : -1);
    };
    if (length >= labels_[2 * waypoint + right].length || std::ranges::any_of(arms, sticks_out) ||
        (alongside && !arms.empty() && right != state % 2)) {
      continue;
    }
    steps_.push_back({length + next.to_goal, length, state, 2 * waypoint + right});
    std::push_heap(steps_.begin(), steps_.end());
  }
}

// Whether all cables at the state's waypoint are on its side of a course that goes on to `next`,
// or along that course. `alongside` tells whether one is along the leg ahead.
bool Router::may_leave(int state, Node next, bool& alongside) const {
  if (state == kStartState) return true;
  const Waypoint& waypoint = waypoints_[state / 2];
  const Node at = waypoint.corner.at;
  const Node back = waypoints_[labels_[state].before / 2].corner.at;
  if (same_heading(at, back, next)) return false;
  const bool turns_left = side(back, at, next) > 0;
  return std::ranges::all_of(arms_of(waypoint), [&](const Arm& arm) {
    if (same_heading(at, next, arm.to)) return alongside = true;
    const bool left_of_back = side(back, at, arm.to) > 0;
    const bool left_of_next = side(at, next, arm.to) > 0;
    const bool left = turns_left ? left_of_back && left_of_next : left_of_back || left_of_next;
    return left == (state % 2 == 0) || same_heading(at, back, arm.to);
  });
}

// The stage after the leg. What blocks it brings its waypoints.
Stage Router::test_leg(Node from, Node to, Stage stage) {
  if (const int cable = cable_across(from, to); cable != kNoCable) {
    meet(cable);
    return Stage::kBlocked;
  }
  if (const std::optional<int> site = site_beside(from, to)) {
    add_site(*site);
    return Stage::kBlocked;
  }
  if (routes_.zones().empty()) return stage;
  work_ += kWorkPerZoneCorner * static_cast<double>(corners_.size());
  stage = routes_.terrain().walk(from, to, stage);
  if (stage == Stage::kBlocked && !std::exchange(knows_corners_, true)) {
    for (const Corner& corner : corners_) add_waypoint(corner);
  }
  return stage;
}

// A cable that crosses the leg, or has an end or a bend inside it. A course may still pass there,
// by way of that waypoint.
int Router::cable_across(Node from, Node to) {
  int found = kNoCable;
  grid_.any_cell(from, to, [&](int cell) {
    work_ += kWorkPerCell;
    for (const auto& [a, b, cable] : pieces_[cell]) {
      const int first = side(from, to, a);
      const int second = side(from, to, b);
      if (first * second > 0) continue;
      if (first * second < 0
              ? side(a, b, from) * side(a, b, to) < 0
              : (first == 0 && dot(a, from, to) < 0) || (second == 0 && dot(b, from, to) < 0)) {
        found = cable;
        return true;
      }
    }
    return false;
  });
  return found;
}

std::optional<int> Router::site_beside(Node from, Node to) {
  if (!keeps_clear_) return std::nullopt;
  work_ += kWorkPerClearance;
  return routes_.site_within({from, {}, to}, from_, to_, clearance_);
}

// Adds the waypoints of a cable and of those that hang together with it, as far as a course that is
// short enough could reach them.
void Router::meet(int cable) {
  if (std::exchange(cables_[cable].met_in, searches_) == searches_) return;
  std::size_t next = met_.size();
  for (met_.push_back(cable); next < met_.size(); ++next) {
    const Cable& own = cables_[met_[next]];
    for (std::size_t i = 1; i + 1 < own.points.size(); ++i)
      add_waypoint({own.points[i], own.points[i], own.points[i]});
    for (const int site : {own.from, own.to}) {
      const std::size_t known = waypoints_.size();
      add_site(site);
      if (site < routes_.roots() || (waypoints_.size() == known && site != to_)) continue;
      const std::size_t first = arms_.size();
      append_arms(routes_.nodes()[site]);
      for (const Arm& arm : std::span(arms_).subspan(first)) {
        if (std::exchange(cables_[arm.cable].met_in, searches_) != searches_)
          met_.push_back(arm.cable);
      }
      arms_.resize(first);
    }
  }
}

void Router::add_site(int site) {
  if (std::exchange(site_met_in_[site], searches_) == searches_ || site == from_ || site == to_)
    return;
  const Node at = routes_.nodes()[site];
  if (!keeps_clear_) return add_waypoint({at, at, at});
  const auto corner = [&](std::size_t i) {
    const Node offset = polygon_[i % polygon_.size()];
    return Node{(at.x + offset.x) / grain_ * grain_, (at.y + offset.y) / grain_ * grain_};
  };
  if (polygon_.empty()) return;
  Corner last{corner(1), corner(0), corner(2)};
  for (std::size_t i = 0; i < polygon_.size(); ++i) {
    add_waypoint(last);
    last = {last.after, last.at, corner(i + 3)};
  }
}

void Router::add_waypoint(const Corner& corner) {
  const Node start = routes_.nodes()[from_];
  const Node goal = routes_.nodes()[to_];
  const double to_goal = apart(corner.at, goal);
  if (corner.at == start || corner.at == goal || apart(start, corner.at) + to_goal > longest_)
    return;
  work_ += kWorkPerWaypoint;
  const int first = static_cast<int>(arms_.size());
  append_arms(corner.at);
  waypoints_.push_back({corner, to_goal, first, static_cast<int>(arms_.size())});
  labels_.resize(2 * waypoints_.size(), {HUGE_VAL, -1, Stage::kInside});
}

void Router::append_arms(Node at) {
  for (const auto& [a, b, cable] : pieces_[grid_.cell(at)]) {
    if (!on_segment(a, b, at)) continue;
    const bool ends = at == cables_[cable].points.front() || at == cables_[cable].points.back();
    if (a != at) arms_.push_back({a, cable, ends});
    if (b != at) arms_.push_back({b, cable, ends});
  }
}

// Without the waypoints at which it runs straight on.
std::vector<Node> Router::bends_to_goal() const {
  const auto place = [this](int state) { return waypoints_[state / 2].corner.at; };
  std::vector<Node> bends;
  Node after = place(2 * kGoalWaypoint);
  for (int state = labels_[2 * kGoalWaypoint].before; state != kStartState;
       state = labels_[state].before) {
    if (!on_segment(place(labels_[state].before), after, place(state)))
      bends.push_back(after = place(state));
  }
  std::ranges::reverse(bends);
  return bends;
}

}  // namespace cmst::geometry
