// From the polygons that a user states to zones in the plane of the sites.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "io/read/base/apply_rules.hpp"
#include "io/text/mention.hpp"
#include "io/text/text.hpp"
#include "model/errors.hpp"

namespace cmst::io {
namespace {

using Ring = std::vector<Point>;
using ZoneKind = StatedZone::Kind;
using geometry::largest_coordinate;

// Beyond this, the route that is shortest on the chart may be noticeably longer than another.
constexpr double kMostDistortion = 0.05;

// Those on its outline do not count.
std::ptrdiff_t count_inside(const Ring& ring, std::span<const Point> points) {
  const geometry::Lattice lattice(std::max(largest_coordinate(ring), largest_coordinate(points)));
  const geometry::Terrain terrain({{false, ring}}, lattice);
  return std::ranges::count_if(points, [&](Point point) {
    return terrain.place(lattice.node(point)).kind == geometry::Placement::Kind::kInObstacle;
  });
}

class ZoneLayer {
 public:
  ZoneLayer(const Source& source, const RawInstance& raw, Dataset& dataset)
      : path_(raw.zones_path.empty() ? source.path() : raw.zones_path),
        zones_(raw.zones),
        dataset_(dataset),
        roots_(std::span(dataset.points).first(dataset.problem.roots())),
        terminals_(std::span(dataset.points).subspan(dataset.problem.roots())) {}

  std::vector<geometry::Zone> lay() {
    require_few_corners();
    for (StatedZone& zone : zones_) {
      flatten(zone, zone.corners);
      for (Ring& hole : zone.holes) flatten(zone, hole);
    }
    require_near();
    infer_kinds();
    doubt_inner_borders();
    for (const StatedZone& zone : zones_) {
      const bool border = zone.kind == ZoneKind::kBorder;
      add(zone.name, border, zone.corners);
      for (const Ring& hole : zone.holes) {
        require_idle(zone, hole);
        if (border) add("hole in " + zone.name, false, hole);
      }
    }
    return std::move(laid_);
  }

 private:
  [[noreturn]] void fail(std::string_view cause) const {
    throw InputError(fmt::format("{}: {}", printable(path_), cause));
  }
  [[noreturn]] void fail(const StatedZone& zone, std::string_view cause) const {
    fail(fmt::format("the zone {} {}", quote(zone.name), cause));
  }

  void require_few_corners() const {
    std::size_t corners = 0;
    for (const StatedZone& zone : zones_) {
      corners += zone.corners.size();
      for (const Ring& hole : zone.holes) corners += hole.size();
    }
    if (corners > kMaxCorners) {
      fail(fmt::format("the zones have {} corners, but the limit is {}; simplify their outlines",
                       corners, kMaxCorners));
    }
  }

  void flatten(const StatedZone& zone, Ring& ring) const {
    for (Point& corner : ring) {
      if (!(std::hypot(corner.x, corner.y) <= kMaxCoordinate))
        fail(zone, "has a coordinate so large that costs could overflow");
      if (!dataset_.chart) continue;
      if (!is_place(corner)) {
        fail(zone, fmt::format("has a corner at {}, {}, but the sites are in longitude and "
                               "latitude; give both in the same coordinates",
                               corner.x, corner.y));
      }
      corner = dataset_.chart->point(corner);
    }
    ring.erase(std::unique(ring.begin(), ring.end()), ring.end());
    if (ring.size() > 1 && ring.front() == ring.back()) ring.pop_back();
    require_simple(zone, ring);
  }

  void require_simple(const StatedZone& zone, const Ring& ring) const {
    if (ring.size() < 3) fail(zone, "has fewer than three corners");
    const geometry::Lattice lattice(largest_coordinate(ring));
    std::vector<geometry::Node> at;
    for (const Point& corner : ring) at.push_back(lattice.node(corner));
    if (std::ranges::all_of(at, [&](auto node) { return side(at[0], at[1], node) == 0; }))
      fail(zone, "has all its corners on one line");
    at.push_back(at[0]);
    for (std::size_t j = 1; j < ring.size(); ++j) {
      for (std::size_t i = 0; i < j; ++i) {
        if (!segments_cross(at[i], at[i + 1], at[j], at[j + 1])) continue;
        fail(zone, fmt::format("crosses itself, after its corners {} and {}; list them in their "
                               "order along the outline, and give each polygon a name of its own",
                               i + 1, j + 1));
      }
    }
  }

  // Obstacles in other coordinates than the sites would be in nobody's way, without a word.
  void require_near() const {
    if (zones_.empty()) return;
    const Extent sites(dataset_.points);
    const double span = sites.diagonal();
    double gap = HUGE_VAL;
    bool degrees = true;
    for (const StatedZone& zone : zones_) {
      gap = std::min(gap, sites.gap_to(Extent(zone.corners)));
      degrees = degrees && std::ranges::all_of(zone.corners, is_place);
    }
    if (gap <= span) return;
    // In metres, this is farther than a neighbouring project's zones.
    constexpr double kElsewhere = 100'000;
    if (gap > kElsewhere && gap > 10 * span) {
      fail(fmt::format("the zones lie far from all sites, {}; give both in the same coordinates",
                       dataset_.chart ? "as if longitude and latitude were swapped"
                       : degrees      ? "and seem to be in degrees"
                                      : "as if on another map"));
    }
    dataset_.notices.emplace_back("no zone is near the sites; are both in the same coordinates?");
  }

  void infer_kinds() {
    std::map<std::string, std::ptrdiff_t> held;
    for (const StatedZone& zone : zones_) {
      if (zone.kind == ZoneKind::kUnstated)
        held[zone.name] += count_inside(zone.corners, terminals_);
    }
    std::vector<std::string> borders;
    std::vector<std::string> obstacles;
    for (StatedZone& zone : zones_) {
      if (zone.kind != ZoneKind::kUnstated) continue;
      const std::ptrdiff_t count = held[zone.name];
      if (count > 0 && 2 * count <= std::ssize(terminals_)) {
        fail(zone, fmt::format("holds {} of the {} terminals, and has no kind; give it the kind "
                               "border or obstacle",
                               count, terminals_.size()));
      }
      zone.kind = count > 0 ? ZoneKind::kBorder : ZoneKind::kObstacle;
      std::vector<std::string>& names = count > 0 ? borders : obstacles;
      if (names.empty() || names.back() != zone.name) names.push_back(zone.name);
    }
    guess_kinds("zones without a kind that hold most terminals are borders", borders);
    guess_kinds("zones without a kind that hold no terminal are obstacles", obstacles);
  }

  // The area is the union of the borders, so one within another would do nothing. If it is also
  // empty, its name is that of an obstacle's outline, such as "Wreck buffer boundary".
  void doubt_inner_borders() {
    std::vector<std::string> obstacles;
    std::vector<std::string> idle;
    for (StatedZone& zone : zones_) {
      const auto surrounds = [&zone](const StatedZone& other) {
        return &other != &zone && other.kind == ZoneKind::kBorder && other.holes.empty() &&
               Extent(other.corners).gap_to(zone.corners[0]) <= 0 &&
               count_inside(other.corners, zone.corners) == std::ssize(zone.corners);
      };
      if (zone.kind != ZoneKind::kBorder || std::ranges::none_of(zones_, surrounds)) continue;
      const bool obstacle = zone.kind_by_name && count_inside(zone.corners, dataset_.points) == 0;
      if (obstacle) zone.kind = ZoneKind::kObstacle;
      (obstacle ? obstacles : idle).push_back(zone.name);
    }
    guess_kinds(
        "zones that are called a border, but lie within one and hold no site, are obstacles",
        obstacles);
    if (!idle.empty())
      dataset_.notices.push_back("borders within another border confine nothing: " +
                                 quote_all(idle));
  }

  void guess_kinds(std::string_view rule, const std::vector<std::string>& names) {
    if (names.empty()) return;
    dataset_.notices.push_back(fmt::format("{}: {}", rule, quote_all(names)));
    dataset_.guesses.push_back(
        {dataset_.notices.back(), "give each zone a 'kind', which is border or obstacle"});
  }

  // A border's hole becomes an obstacle, and an obstacle's is filled. Both are right as long as no
  // route can start in the hole, or enter it by another border.
  void require_idle(const StatedZone& zone, const Ring& hole) const {
    if (count_inside(hole, roots_) > 0)
      fail(zone, "has a hole with a root in it; cut the polygon into parts without that hole");
    for (const StatedZone& other : zones_) {
      if (&other != &zone && zone.kind == ZoneKind::kBorder && other.kind == ZoneKind::kBorder &&
          count_inside(other.corners, hole) > 0) {
        fail(zone, fmt::format("has a hole that the border {} covers; merge the two, or make the "
                               "hole an obstacle",
                               quote(other.name)));
      }
    }
  }

  void add(std::string name, bool border, const Ring& ring) {
    laid_.push_back({border, ring});
    dataset_.zone_names.push_back(std::move(name));
  }

  std::string path_;
  std::vector<StatedZone> zones_;
  Dataset& dataset_;
  std::span<const Point> roots_;
  std::span<const Point> terminals_;
  std::vector<geometry::Zone> laid_;
};

void draw_chart(const Source& source, bool measured, Dataset& dataset) {
  const Chart& chart = dataset.chart.emplace(dataset.places);
  for (Vertex v = 0; v < dataset.problem.size(); ++v) {
    dataset.points[v] = chart.point(dataset.places[v]);
    if (!measured || chart.distortion(dataset.places[v]) <= kMostDistortion) continue;
    source.fail(
        fmt::format("{} lies so far north or south of other sites that no flat map serves "
                    "{} and {}; give the sites in a projection, such as UTM",
                    quote(dataset.labels[v]), mention("zones"), mention("clearance")));
  }
}

}  // namespace

void lay_routes(const Source& source, const RawInstance& raw, Dataset& dataset) {
  if (dataset.on_globe) draw_chart(source, !raw.zones.empty() || dataset.clearance > 0, dataset);
  const Problem& problem = dataset.problem;
  dataset.routes = std::make_shared<const geometry::Routes>(dataset.points, problem.roots(),
                                                            ZoneLayer(source, raw, dataset).lay());
  for (Vertex root = 0; root < problem.roots() && problem.roots() > 1; ++root) {
    const geometry::Placement placement = dataset.routes->placement(root);
    if (placement.kind != geometry::Placement::Kind::kInObstacle) continue;
    dataset.notices.push_back(
        fmt::format("the root {} lies inside the obstacle {}, and can have no edge",
                    quote(dataset.labels[root]), quote(dataset.zone_names[placement.zone])));
  }
}

}  // namespace cmst::io
