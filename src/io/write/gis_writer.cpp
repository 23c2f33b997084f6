// The sites, cables and zones as layers of a GeoPackage, of KML or of shapefiles. GDAL writes them.

#include <fmt/format.h>

#include <filesystem>

#include "io/describe.hpp"
#include "io/text/files.hpp"
#include "io/write/gis_layers.hpp"
#include "io/write/map_view.hpp"
#include "io/write/schedule.hpp"
#include "io/write/write_report.hpp"

namespace cmst::io {
namespace {

GisLayer layer_of_sites(const Dataset& dataset, const MapView& view) {
  GisLayer layer{{"sites", {{"name"}, {"type"}, {"demand", Records::Column::Type::kReal}}},
                 "Point"};
  for (Vertex v = 0; v < dataset.problem.size(); ++v) {
    layer.records.rows.push_back({dataset.labels[v],
                                  dataset.problem.is_root(v) ? "root" : "terminal",
                                  format_load(dataset, dataset.problem.demand(v))});
    layer.shapes.push_back(fmt::format("POINT ({})", wkt_points({view.sites()[v]})));
    layer.styles.emplace_back();
  }
  return layer;
}

GisLayer layer_of_cables(const Dataset& dataset, const Report& report, const MapView& view) {
  const std::vector<Branch> branches = outline(dataset.problem, report.tree);
  GisLayer layer{cable_schedule(dataset, branches), "LineString"};
  layer.records.add({"subtree", Records::Column::Type::kWhole}, branches,
                    [](const Branch& branch) { return std::to_string(branch.subtree + 1); });
  for (const Branch& branch : branches) {
    layer.shapes.push_back(fmt::format("LINESTRING ({})", wkt_points(view.route(branch))));
    layer.styles.push_back(fmt::format("PEN(c:{},w:3px)", subtree_colour(branch.subtree)));
  }
  return layer;
}

GisLayer layer_of_zones(const Dataset& dataset, const MapView& view) {
  GisLayer layer{{"zones", {{"name"}, {"kind"}}}, "Polygon"};
  for (const geometry::Zone& zone : view.zones()) {
    layer.records.rows.push_back(
        {dataset.zone_names[layer.shapes.size()], zone.border ? "border" : "obstacle"});
    layer.shapes.push_back(fmt::format("POLYGON (({}))", wkt_points(zone.corners)));
    layer.styles.emplace_back(zone.border ? "PEN(c:#8fb0cc,w:2px)" : "PEN(c:#9c8d7a,w:2px)");
  }
  return layer;
}

std::string all_layers_in(const GdalFolder& folder, const Dataset& dataset, const Report& report) {
  const MapView view(dataset);
  std::vector<GisLayer> layers = {layer_of_cables(dataset, report, view),
                                  layer_of_sites(dataset, view)};
  if (!dataset.zone_names.empty()) layers.push_back(layer_of_zones(dataset, view));
  return hand_to_gdal(folder, layers, view.system());
}

}  // namespace

std::string to_geopackage(const Dataset& dataset, const Report& report) {
  const GdalFolder folder(dataset.name, "writing a GeoPackage");
  std::vector<std::string> command = {"ogr2ogr", "-f", "GPKG", folder / "result.gpkg",
                                      all_layers_in(folder, dataset, report)};
  // Left to itself, GDAL would mark coordinates without a system as degrees.
  if (MapView(dataset).system().definition().empty())
    command.insert(command.end(), {"-a_srs", R"(LOCAL_CS["Undefined Cartesian SRS"])"});
  folder.run(std::move(command));
  return read_file(folder / "result.gpkg");
}

std::string to_kml(const Dataset& dataset, const Report& report) {
  const GdalFolder folder(dataset.name, "writing KML");
  folder.run({"ogr2ogr", "-f", "KML", "-t_srs", "EPSG:4326", folder / "result.kml",
              all_layers_in(folder, dataset, report)});
  return read_file(folder / "result.kml");
}

std::vector<std::optional<std::string>> to_shapefiles(const Dataset& dataset,
                                                      const Report& report) {
  const GdalFolder folder(dataset.name, "writing a shapefile");
  const MapView view(dataset);
  const std::string layers =
      hand_to_gdal(folder, {layer_of_cables(dataset, report, view), layer_of_sites(dataset, view)},
                   view.system());
  folder.run(
      {"ogr2ogr", "-f", "ESRI Shapefile", "-lco", "ENCODING=UTF-8", folder / "result", layers});
  std::vector<std::optional<std::string>> contents;
  for (const std::string_view layer : {"cables", "sites"}) {
    for (const std::string_view extension : kShapefileParts) {
      const std::string part = folder / fmt::format("result/{}{}", layer, extension);
      contents.push_back(std::filesystem::exists(part) ? std::optional(read_file(part))
                                                       : std::nullopt);
    }
  }
  return contents;
}

}  // namespace cmst::io
