// The border, the exclusions and the cables that a windIO file brings.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "io/read/base/apply_rules.hpp"
#include "io/read/base/crs.hpp"
#include "io/read/gis/windio_parts.hpp"
#include "io/text/text.hpp"

namespace cmst::io {
namespace {

// A way around this many sides is at most 0.02% longer than around their circle.
constexpr int kCircleSides = 128;
// Files put turbines on the boundary, and then round the coordinates of both. In metres.
constexpr double kRoundingSlack = 1;

// A border's polygon lies around its circle and an obstacle's inside, so no site changes sides.
std::vector<Point> polygon_of(const WindioNode& circle, bool border) {
  const Point centre{windio_coordinate(circle["center"]["x"]),
                     windio_coordinate(circle["center"]["y"])};
  const double radius = windio_coordinate(circle["radius"]);
  if (radius <= 0) circle.fail("a circle's radius is above 0");
  constexpr double kAngle = 2 * std::numbers::pi / kCircleSides;
  const double reach = border ? radius / std::cos(kAngle / 2) + kRoundingSlack : radius;
  // In millimetres, so that the last digit of a machine's sine does not matter.
  const auto rounded = [](double metres) { return std::trunc(metres * 1000) / 1000; };
  std::vector<Point> corners;
  corners.reserve(kCircleSides);
  for (int i = 0; i < kCircleSides; ++i) {
    corners.push_back({centre.x + rounded(reach * std::cos((i + 0.5) * kAngle)),
                       centre.y + rounded(reach * std::sin((i + 0.5) * kAngle))});
  }
  return corners;
}

void read_shapes(const WindioNode& shapes, bool border, const std::string& crs, RawInstance& raw) {
  if (!shapes) return;
  if (!shapes["polygons"] && !shapes["circle"])
    shapes.fail("expected polygons or a circle; --zones none ignores the site");
  int count = 0;
  const auto add = [&](std::vector<Point> corners) {
    raw.zones.push_back({fmt::format("{} {}", border ? "boundary" : "exclusion", ++count),
                         border ? StatedZone::Kind::kBorder : StatedZone::Kind::kObstacle,
                         std::move(corners)});
  };
  for (const WindioNode& polygon : shapes["polygons"].each()) {
    const std::string& own = polygon["crs"]->text;
    if (!own.empty() && !crs.empty() && own != crs)
      polygon.fail(
          "the site and the turbines have different values of crs; --zones none ignores the site");
    std::vector<Point> corners = windio_points(polygon);
    RawInstance unused;
    if (!crs.empty()) adopt_crs(crs, corners, unused);
    add(std::move(corners));
  }
  for (const WindioNode& circle : shapes["circle"].each()) {
    if (std::get<Metric>(raw.costs).kind() == Metric::Kind::kGeodesic)
      circle.fail("a circle needs coordinates in metres; give a polygon, or --zones none");
    add(polygon_of(circle, border));
  }
}

}  // namespace

void read_windio_zones(const WindioNode& site, const std::string& crs, RawInstance& raw) {
  read_shapes(site["boundaries"], true, crs, raw);
  read_shapes(site["exclusions"], false, crs, raw);
  if (raw.zones.empty()) return;
  raw.brings_rules = true;
  raw.notices.emplace_back(
      "edges keep to the site's boundaries and exclusions; --zones none ignores them");
}

// The schema counts a capacity in turbines, but some files give amperes.
void read_windio_cables(const WindioNode& cables, bool own_demands, RawInstance& raw) {
  constexpr double kMostTurbines = 100;
  const std::vector<WindioNode> names = cables["cable_type"].each();
  const std::vector<WindioNode> capacities = cables["capacity"].each();
  const std::vector<WindioNode> prices = cables["cost"].each();
  const auto skip = [&raw](std::string_view cause) {
    raw.cables.clear();
    raw.notices.push_back(
        fmt::format("skipped the file's cables, since {}; --cables gives others", cause));
  };
  if (capacities.empty() || prices.size() != capacities.size())
    return skip("they do not each have a capacity and a cost");
  for (std::size_t i = 0; i < capacities.size(); ++i) {
    const std::optional<Decimal> capacity = parse_decimal(capacities[i]->text);
    const std::optional<Decimal> price = parse_decimal(prices[i]->text);
    if (!capacity || !price) return skip("a capacity or a cost is no number");
    raw.cables.push_back({i < names.size() ? names[i]->text : "", *capacity, *price});
    if (const std::string fault = fault_of_last(raw.cables); !fault.empty()) return skip(fault);
  }
  // A result without cables is written with one type at a price of 1.
  if (raw.cables.size() == 1 && raw.cables[0].price.value() == 1) {
    raw.capacity = raw.cables[0].capacity;
    return raw.cables.clear();
  }
  if (std::ranges::all_of(raw.cables,
                          [](const auto& cable) { return cable.capacity.value() > kMostTurbines; }))
    return skip("their capacities seem not to count turbines");
  if (std::ranges::all_of(raw.cables, [](const auto& cable) { return cable.price.digits == 0; }))
    return skip("they all cost 0");
  if (own_demands) return skip("their capacities count turbines, and --demands may not");
  raw.brings_rules = true;
  raw.notices.emplace_back("edges are priced by the file's cables; --cables none ignores them");
}

}  // namespace cmst::io
