// The sites and the tree's edges as GeoJSON (RFC 7946).

#include <fmt/format.h>

#include <cmath>

#include "io/branches.hpp"
#include "io/describe.hpp"
#include "io/text/decimal.hpp"
#include "io/write/json_text.hpp"
#include "io/write/write_report.hpp"

namespace cmst::io {
namespace {

std::string position(Point point) { return fmt::format("[{}, {}]", json(point.x), json(point.y)); }

std::string feature(const std::string& properties, std::string_view type,
                    const std::string& coordinates) {
  return fmt::format(
      R"({{"type": "Feature", "properties": {{{}}}, "geometry": {{"type": "{}", "coordinates": {}}}}})",
      properties, type, coordinates);
}

// A map would draw a line across the antimeridian the long way round, so it is cut there.
std::string line(const std::string& properties, Point from, Point to, bool on_globe) {
  if (!on_globe || std::abs(from.x - to.x) <= 180) {
    return feature(properties, "LineString", fmt::format("[{}, {}]", position(from), position(to)));
  }
  const double edge = std::copysign(180.0, from.x);
  const double span = to.x + 2 * edge - from.x;
  const double latitude = span == 0 ? from.y : from.y + (to.y - from.y) * (edge - from.x) / span;
  return feature(properties, "MultiLineString",
                 fmt::format("[[{}, {}], [{}, {}]]", position(from), position({edge, latitude}),
                             position({-edge, latitude}), position(to)));
}

// For lengths, the member of GeoJSON's forerunner, by which GDAL and QGIS place them.
std::string crs_member(const std::string& name) {
  if (name.empty()) return "null";
  const std::string full = parse_count(name) ? "EPSG:" + name : name;
  return fmt::format(R"({{"type": "name", "properties": {{"name": {}}}}})", json(full));
}

}  // namespace

std::string to_geojson(const Dataset& dataset, const Report& report) {
  const bool on_globe = !dataset.places.empty();
  std::vector<Point> at = on_globe ? dataset.places : dataset.points;
  for (Point& point : at) point.x -= on_globe && point.x > 180 ? 360 : 0;

  const std::vector<Branch> branches = outline(dataset.problem, report.tree);
  std::vector<std::string> features;
  features.reserve(at.size() + branches.size());
  for (Vertex v = 0; v < dataset.problem.size(); ++v) {
    features.push_back(
        feature(fmt::format(R"("name": {}, "type": "{}", "demand": {})", json(dataset.labels[v]),
                            v == kRoot ? "root" : "terminal",
                            format_load(dataset, dataset.problem.demand(v))),
                "Point", position(at[v])));
  }
  for (const Branch& branch : branches) {
    features.push_back(line(
        fmt::format(
            R"("parent": {}, "child": {}, "cost": {}, "load": {}, "subtree": {}, "stroke": "{}")",
            json(dataset.labels[branch.parent]), json(dataset.labels[branch.child]),
            format_cost(dataset, branch.cost), format_load(dataset, branch.load),
            branch.subtree + 1, subtree_colour(branch.subtree)),
        at[branch.parent], at[branch.child], on_globe));
  }
  const auto cost = [&dataset](Cost value) {
    return value == kNoTree ? "null" : format_cost(dataset, value);
  };
  std::vector<std::string> members = {
      R"("type": "FeatureCollection")",
      R"("name": )" + json(dataset.name),
      R"("status": )" + json(report.status),
      R"("cost": )" + cost(report.tree.cost),
      R"("lower_bound": )" + cost(report.lower_bound),
      R"("capacity": )" + format_load(dataset, dataset.problem.capacity())};
  if (!on_globe) members.push_back(R"("crs": )" + crs_member(dataset.crs));
  members.push_back(R"("features": )" + enclose('[', features, ']'));
  return enclose('{', members, '}', "") + '\n';
}

}  // namespace cmst::io
