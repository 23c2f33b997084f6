// A wind farm in windIO's plant schema, version 1 or 2, alone or within a wind energy system.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <unordered_set>

#include "io/document/windio_farm.hpp"
#include "io/read/base/apply_rules.hpp"
#include "io/read/base/crs.hpp"
#include "io/read/gis/gis_readers.hpp"
#include "io/read/gis/windio_parts.hpp"
#include "io/text/text.hpp"
#include "model/errors.hpp"

namespace cmst::io {
namespace {

std::vector<Point> points_of(const WindioNode& holder) {
  std::vector<Point> points = windio_points(holder["coordinates"]);
  if (points.empty()) holder.fail("expected coordinates, with lists x and y");
  return points;
}

WindioNode choose_layout(const WindioNode& farm, const std::string& wanted, RawInstance& raw) {
  const auto layouts = farm.layouts();
  if (layouts.empty()) farm.fail("the wind farm has no layouts");
  if (layouts.size() == 1) return layouts[0].second;
  std::vector<std::string> names;
  for (const auto& [name, layout] : layouts) {
    raw.chosen_by_name = name == wanted;
    if (raw.chosen_by_name) return layout;
    names.push_back(name);
  }
  farm["layouts"].fail(fmt::format("there are {} layouts; choose one with --name: {}", names.size(),
                                   quote_all(names)));
}

// A list as the schema has it, or one map as the reference plants have.
std::vector<WindioNode> substations_of(const WindioNode& farm) {
  const WindioNode holder =
      (*farm)["electrical_substations"] ? farm : farm["electrical_collection_array"];
  std::vector<WindioNode> stations = holder["electrical_substations"].each();
  for (WindioNode& station : stations) {
    if ((*station)["electrical_substation"]) station = station["electrical_substation"];
  }
  return stations;
}

void note_what_is_skipped(const WindioNode& farm, const WindioNode& layout,
                          const std::vector<WindioNode>& stations, RawInstance& raw) {
  const std::pair<bool, const char*> parts[] = {
      {static_cast<bool>((*layout["coordinates"])["z"]), "the heights z"},
      {static_cast<bool>((*layout)["turbine_types"]),
       "the turbine types (each turbine has a demand of 1)"},
      {!stations.empty() && (*stations[0])["capacity"], "the substation's capacity"},
      {static_cast<bool>((*farm)["electrical_collection_array"]),
       "the edges of electrical_collection_array"}};
  std::string list;
  for (const auto& [present, what] : parts) {
    if (present) list.append(list.empty() ? "" : ", ").append(what);
  }
  if (!list.empty()) raw.notices.push_back("skipped " + list);
}

// A system is often passed on without the files that its site includes.
void read_own_rules(const WindioNode& farm, const std::string& crs, const ReadOptions& options,
                    RawInstance& raw) {
  const RuleOptions& asked = options.rules;
  if (asked.cables.empty() && asked.cable_list.empty()) {
    if (const WindioNode cables = farm["electrical_collection_array"]["cables"])
      read_windio_cables(cables, !options.demands.empty(), raw);
  }
  if (!asked.zones.empty() || !asked.zone_list.empty()) return;
  std::optional<WindioNode> site;
  try {
    site = farm.site();
  } catch (const InputError& error) {
    raw.notices.push_back(
        fmt::format("skipped the site, so no border or exclusion is heeded: {}", error.what()));
  }
  if (site) read_windio_zones(*site, crs, raw);
}

Claim claim_windio(const Source& source, const ReadOptions& /*options*/) {
  return WindioNode::is_in(source) ? Claim::kCertain : Claim::kNone;
}

RawInstance read_windio(const Source& source, const ReadOptions& options) {
  const WindioNode farm = WindioNode::farm_in(source, options.encoding);
  RawInstance raw;
  raw.name = farm["name"]->text;
  const WindioNode layout = choose_layout(farm, options.name, raw);
  std::vector<Point> points = points_of(layout);
  raw.labels = layout.identifiers();
  if (!raw.labels.empty() && raw.labels.size() != points.size()) {
    layout.fail(
        fmt::format("there are {} turbines, but {} identifiers", points.size(), raw.labels.size()));
  }
  while (raw.labels.size() < points.size()) raw.labels.push_back(std::to_string(raw.size()));
  std::unordered_set<std::string> seen;
  for (const std::string& label : raw.labels) {
    if (!seen.insert(label).second) layout.fail("duplicate identifier " + quote(label));
  }

  std::string crs = layout["coordinates"]["crs"]->text;
  const std::vector<WindioNode> stations = substations_of(farm);
  if (stations.empty() && options.roots.empty()) {
    source.fail(
        "the wind farm has no electrical_substations; add one, or make a turbine the root with "
        "--root");
  }
  // The substations come last, as in the numbers of windIO's edges.
  for (const WindioNode& station : stations) {
    const std::string own = station["coordinates"]["crs"]->text;
    if (!own.empty() && !crs.empty() && own != crs)
      station.fail("the substation and the turbines have different values of crs");
    if (crs.empty()) crs = own;
    for (const Point& point : points_of(station)) points.push_back(point);
  }
  const std::size_t roots = points.size() - raw.labels.size();
  if (roots > 0) raw.roots.clear();
  raw.root_reason = roots == 1 ? "the electrical substation" : "the electrical substations";
  for (std::size_t number = 1; number <= roots; ++number) {
    std::string label = roots == 1 ? "substation" : fmt::format("substation{}", number);
    while (seen.contains(label)) label += '_';
    raw.roots.push_back(raw.size());
    raw.labels.push_back(label);
  }
  require_size(source, nullptr, raw.size());

  const bool degrees = !crs.empty() && adopt_crs(crs, points, raw);
  const auto on_globe = [](Point p) { return p.x >= -180 && p.x <= 360 && std::abs(p.y) <= 90; };
  const auto near = [&points](Point p) {
    return std::hypot(p.x - points[0].x, p.y - points[0].y) < 5;
  };
  const bool fit = std::ranges::all_of(points, on_globe);
  if (degrees && !fit)
    layout.fail("crs calls for longitude and latitude, but x and y are not such");
  if (crs.empty() && fit && points.size() > 2 && std::ranges::all_of(points, near) &&
      std::hypot(points[0].x, points[0].y) > 5) {
    layout.fail(
        "x and y should be metres, but look like degrees; if they are, add crs: EPSG:4326 beside "
        "them");
  }
  if (crs.find("ft") == std::string::npos) raw.units = "m";
  raw.costs =
      Metric(degrees ? Metric::Kind::kGeodesic : Metric::Kind::kEuclidean, std::move(points));
  note_what_is_skipped(farm, layout, stations, raw);
  if (options.rules.from_file) {
    read_own_rules(farm, crs, options, raw);
  } else if (has_yaml_key(source.text(), "site") || (*farm)["electrical_collection_array"]) {
    raw.notices.emplace_back(kBegunWithoutRules);
  }
  raw.included = farm.included();
  return raw;
}

}  // namespace

double windio_coordinate(const WindioNode& node) {
  std::string digits = node->text;
  std::erase(digits, '_');
  const std::optional<Decimal> number = parse_decimal(digits);
  if (!number)
    node.fail("a coordinate " +
              (node->items.empty() ? why_not_a_number(node->text) : "is a list or a map"));
  if (std::abs(number->value()) > kMaxCoordinate)
    node.fail("a coordinate is so large that costs could overflow");
  return number->value();
}

std::vector<Point> windio_points(const WindioNode& coordinates) {
  const std::vector<WindioNode> x = coordinates["x"].each();
  const std::vector<WindioNode> y = coordinates["y"].each();
  if (x.size() != y.size())
    coordinates.fail(fmt::format("x has {} values, but y has {}", x.size(), y.size()));
  std::vector<Point> points;
  for (std::size_t i = 0; i < x.size(); ++i)
    points.push_back({windio_coordinate(x[i]), windio_coordinate(y[i])});
  return points;
}

const Reader kWindioReader = {"windio", "a windIO wind farm", "", claim_windio, read_windio};

}  // namespace cmst::io
