// The sites and the tree's edges as GeoJSON (RFC 7946).

#include <fmt/format.h>

#include <cmath>

#include "io/branches.hpp"
#include "io/describe.hpp"
#include "io/text/decimal.hpp"
#include "io/write/json_text.hpp"
#include "io/write/map_view.hpp"
#include "io/write/write_report.hpp"
#include "model/rings.hpp"

namespace cmst::io {
namespace {

std::string feature(const std::string& properties, std::string_view type,
                    const std::string& coordinates) {
  return fmt::format(
      R"({{"type": "Feature", "properties": {{{}}}, "geometry": {{"type": "{}", "coordinates": {}}}}})",
      properties, type, coordinates);
}

Point within_180(Point point, bool on_globe) {
  return {point.x - (on_globe && point.x > 180 ? 360 : 0), point.y};
}

// A map would draw a line across the antimeridian the long way round, so it is cut there.
std::string line(const std::string& properties, const std::vector<Point>& points, bool on_globe) {
  std::string parts;
  std::vector<Point> part{within_180(points[0], on_globe)};
  for (std::size_t i = 1; i < points.size(); ++i) {
    const Point from = part.back();
    const Point to = within_180(points[i], on_globe);
    if (on_globe && std::abs(from.x - to.x) > 180) {
      const double edge = std::copysign(180.0, from.x);
      const double span = to.x + 2 * edge - from.x;
      const double latitude =
          span == 0 ? from.y : from.y + (to.y - from.y) * (edge - from.x) / span;
      part.push_back({edge, latitude});
      parts += json(part) + ", ";
      part = {{-edge, latitude}};
    }
    part.push_back(to);
  }
  if (parts.empty()) return feature(properties, "LineString", json(part));
  return feature(properties, "MultiLineString", '[' + parts + json(part) + ']');
}

// The member of GeoJSON's forerunner, by which GDAL and QGIS place what is not on WGS 84.
std::string crs_member(const CoordinateSystem& system) {
  if (system.name().empty()) return "null";
  return fmt::format(R"({{"type": "name", "properties": {{"name": {}}}}})", json(system.name()));
}

}  // namespace

std::string to_geojson(const Dataset& dataset, const Report& report) {
  const MapView view(dataset);
  const bool on_globe = view.on_globe();
  const CoordinateSystem system = view.system();
  const std::vector<Point>& at = view.sites();

  const std::vector<Branch> branches = outline(dataset.problem, report.tree);
  std::vector<std::string> features;
  features.reserve(at.size() + branches.size());
  for (Vertex v = 0; v < dataset.problem.size(); ++v) {
    features.push_back(
        feature(fmt::format(R"("name": {}, "type": "{}", "demand": {})", json(dataset.labels[v]),
                            dataset.problem.is_root(v) ? "root" : "terminal",
                            format_load(dataset, dataset.problem.demand(v))),
                "Point", json(within_180(at[v], on_globe))));
  }
  for (const Branch& branch : branches) {
    std::string properties =
        fmt::format(R"({}, "subtree": {}, "stroke": "{}")", json_members(dataset, branch),
                    branch.subtree + 1, subtree_colour(branch.subtree));
    if (dataset.problem.roots() > 1)
      properties += R"(, "root": )" + json(dataset.labels[branch.root]);
    if (has_rings(dataset.problem)) properties += fmt::format(R"(, "closing": {})", branch.closing);
    features.push_back(line(properties, view.route(branch), on_globe));
  }
  std::vector<std::string> members = {
      R"("type": "FeatureCollection")",
      R"("name": )" + json(dataset.name),
      R"("status": )" + json(report.status),
      R"("cost": )" + json_cost(dataset, report.tree.cost),
      R"("lower_bound": )" + json_cost(dataset, report.lower_bound),
      R"("capacity": )" + format_load(dataset, dataset.problem.capacity())};
  if (system != CoordinateSystem::wgs84()) members.push_back(R"("crs": )" + crs_member(system));
  members.push_back(R"("features": )" + enclose('[', features, ']'));
  return enclose('{', members, '}', "") + '\n';
}

}  // namespace cmst::io
