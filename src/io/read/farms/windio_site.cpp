// The boundaries and exclusions of a windIO site.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "io/read/base/apply_rules.hpp"
#include "io/read/farms/windio_parts.hpp"
#include "io/text/mention.hpp"
#include "io/text/text.hpp"

namespace cmst::io {
namespace {

// A way around this many sides is at most 0.02% longer than around their circle.
constexpr int kCircleSides = 128;

// Its zones are places if the farm is on the globe, and otherwise in the farm's x and y.
class SiteReader {
 public:
  SiteReader(const CoordinateSystem& crs, std::vector<Point> turbines, RawInstance& raw)
      : crs_(crs),
        metres_(crs.on_globe() || crs.metres() == 0 ? 1 : crs.metres()),
        turbines_(std::move(turbines)),
        raw_(raw) {
    if (!crs.on_globe()) return;
    for (Point& turbine : turbines_) turbine = crs.place(turbine);
  }

  void read(const YamlNode& site) {
    // The reading of the sites reports that.
    if (crs_.on_globe() && !std::ranges::all_of(turbines_, is_place)) return;
    for (const bool border : {true, false}) {
      count_ = 0;
      for (const YamlNode& shapes : site[border ? "boundaries" : "exclusions"].each())
        read_shapes(shapes, border);
    }
    // A boundary's circle has its slack already.
    const std::vector<int> bent =
        bend_zones_to_turbines(turbines_, crs_.on_globe(), kRoundingSlack / metres_, raw_);
    beyond_.insert(beyond_.end(), bent.begin(), bent.end());
    note_own_zones("the site's boundaries and exclusions", beyond_, raw_);
  }

 private:
  [[noreturn]] static void fail(const YamlNode& node, std::string_view cause) {
    node.fail(fmt::format("{}; {} ignores the site", cause, mention("zones", "none")));
  }

  void read_shapes(const YamlNode& shapes, bool border) {
    if (shapes->is_map() && shapes->keys.empty()) return;
    const bool bare = (*shapes)["x"] || shapes->is_list();
    if (!bare && !(*shapes)["polygons"] && !(*shapes)["circle"])
      fail(shapes, "expected polygons or a circle");
    for (const std::string& key : shapes->keys) {
      if (!bare && !is_among(key, "polygons circle <<"))
        raw_.notices.push_back("skipped the site's " + quote(key));
      if (raw_.notices.size() > kCircleSides) break;
    }
    for (const YamlNode& polygon : bare ? std::vector{shapes} : shapes["polygons"].each()) {
      const YamlNode corners = (*polygon)["coordinates"] ? polygon["coordinates"] : polygon;
      add(polygon, border, points_of(corners));
    }
    for (const YamlNode& circle : shapes["circle"].each())
      add(circle, border, polygon_of(circle, border));
  }

  std::vector<Point> points_of(const YamlNode& coordinates) const {
    const CoordinateSystem own(coordinates["crs"]->text);
    const bool differ =
        own && (own.on_globe() != crs_.on_globe() || (!own.on_globe() && own.contradicts(crs_)));
    // An option that overrides the farm's system does so for its site.
    if (differ && own != raw_.crs)
      fail(coordinates, "the site and the turbines have different values of crs");
    std::vector<Point> points = windio_points(coordinates);
    if (points.empty()) fail(coordinates, "expected coordinates x and y");
    for (Point& point : points) {
      if (crs_.on_globe()) point = (own.on_globe() && own != raw_.crs ? own : crs_).place(point);
      if (crs_.on_globe() && !is_place(point))
        fail(coordinates, "the turbines are in longitude and latitude, but the site is not");
    }
    return points;
  }

  // A border's polygon lies around its circle and an obstacle's inside, so no site changes sides.
  std::vector<Point> polygon_of(const YamlNode& circle, bool border) {
    if (!circle["center"]) fail(circle, "a circle needs a center and a radius");
    const Point centre = points_of(circle["center"])[0];
    const double radius = coordinate_in(circle["radius"]) / metres_;
    if (radius <= 0) circle.fail("a circle's radius is above 0");
    const Chart chart({crs_.on_globe() ? centre : Point()});
    constexpr double kAngle = 2 * std::numbers::pi / kCircleSides;
    const double reach = border ? radius / std::cos(kAngle / 2) + kRoundingSlack / metres_ : radius;
    // In millimetres, so that the last digit of a machine's sine does not matter.
    const auto rounded = [](double metres) { return std::trunc(metres * 1000) / 1000; };
    std::vector<Point> corners;
    for (int i = 0; i < kCircleSides; ++i) {
      const Point p{rounded(reach * std::cos((i + 0.5) * kAngle)),
                    rounded(reach * std::sin((i + 0.5) * kAngle))};
      corners.push_back(crs_.on_globe() ? chart.place(p) : Point{centre.x + p.x, centre.y + p.y});
    }
    for (int v = 0; border && v < std::ssize(turbines_); ++v) {
      const Point at = turbines_[v];
      const Point p = crs_.on_globe() ? chart.point(at) : Point{at.x - centre.x, at.y - centre.y};
      if (const double distance = std::hypot(p.x, p.y); distance > radius && distance <= reach)
        beyond_.push_back(v);
    }
    return corners;
  }

  void add(const YamlNode& shape, bool border, std::vector<Point> corners) {
    // The exact limit does not count the corner that closes a ring.
    if ((corners_ += corners.size()) > 100 * std::size_t{kMaxCorners})
      fail(shape, fmt::format("the zones have far more than the limit of {} corners", kMaxCorners));
    raw_.zones.push_back({fmt::format("{} {}", border ? "boundary" : "exclusion", ++count_),
                          border ? StatedZone::Kind::kBorder : StatedZone::Kind::kObstacle,
                          std::move(corners)});
  }

  const CoordinateSystem& crs_;
  /// In a unit of the plane.
  double metres_;
  std::vector<Point> turbines_;
  RawInstance& raw_;
  /// The turbines just outside a circle.
  std::vector<int> beyond_;
  int count_ = 0;
  std::size_t corners_ = 0;
};

}  // namespace

void read_windio_site(const YamlNode& site, const CoordinateSystem& crs,
                      const std::vector<Point>& turbines, RawInstance& raw) {
  SiteReader(crs, turbines, raw).read(site);
}

}  // namespace cmst::io
