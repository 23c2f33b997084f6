// The layout as a drawing for CAD, with a layer for each kind of thing. GDAL writes it.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/text/files.hpp"
#include "io/text/text.hpp"
#include "io/write/gis_layers.hpp"
#include "io/write/map_view.hpp"
#include "io/write/write_report.hpp"

namespace cmst::io {
namespace {

// GDAL converts texts to the drawing's code page, Windows-1252, but leaves the names of layers
// alone.
std::string layer_name(std::string_view name) {
  constexpr char32_t kLastOfLatin1 = 0xFF;
  std::string converted;
  while (!name.empty()) {
    const char32_t character = take_character(name);
    converted += character <= kLastOfLatin1
                     ? std::string(1, static_cast<char>(character))
                     : fmt::format("U+{:04X}", static_cast<unsigned>(character));
  }
  return converted;
}

class CadDrawing {
 public:
  CadDrawing(const Dataset& dataset, const Report& report) : view_(dataset, true) {
    // About a tenth of the distance between neighbours.
    text_height_ = Extent(dataset.points).diagonal() / std::sqrt(dataset.points.size()) / 12;
    const std::vector<Branch> branches = outline(dataset.problem, report.tree);
    const std::vector<CableTotal> types = total_by_cable(dataset, branches);
    for (const Branch& branch : branches) {
      const Cable* const cable = cable_of(dataset, branch);
      const auto type = std::ranges::find(types, cable, &CableTotal::cable) - types.begin();
      const std::vector<Point> route = view_.route(branch);
      add_line(cable == nullptr ? "CABLES" : "CABLES " + cable->name, route,
               subtree_colour(cable == nullptr ? branch.subtree : static_cast<int>(type)));
      if (branch.parent != branch.root || branch.closing) continue;
      const Point middle = {(route[0].x + route[1].x) / 2, (route[0].y + route[1].y) / 2};
      add_text("FEEDER NAMES", middle, feeder_name(branch.subtree, count_subtrees(branches)));
    }
    for (Vertex v = 0; v < dataset.problem.size(); ++v) {
      add(dataset.problem.is_root(v) ? "ROOTS" : "TERMINALS", point_shape(view_.sites()[v]), "");
      add_text("SITE NAMES", view_.sites()[v], dataset.labels[v]);
    }
    // GDAL would fill a polygon.
    for (const geometry::Zone& zone : view_.zones())
      add_line(zone.border ? "BORDERS" : "OBSTACLES", zone.corners, "#808080");
  }

  const GisLayer& entities() const { return entities_; }

 private:
  static std::string point_shape(Point at) { return fmt::format("POINT ({})", wkt_points({at})); }

  void add(const std::string& layer, std::string shape, std::string style) {
    entities_.records.rows.push_back({layer_name(printable(layer))});
    entities_.shapes.push_back(std::move(shape));
    entities_.styles.push_back(std::move(style));
  }

  void add_line(const std::string& layer, const std::vector<Point>& points,
                const std::string& colour) {
    add(layer, fmt::format("LINESTRING ({})", wkt_points(points)),
        fmt::format("PEN(c:{})", colour));
  }

  void add_text(const std::string& layer, Point at, const std::string& text) {
    std::string escaped;
    for (const char c : printable(text))
      escaped.append(c == '"' || c == '\\' ? "\\" : "").push_back(c);
    add(layer, point_shape(at), fmt::format(R"(LABEL(t:"{}",s:{:f}g,p:1))", escaped, text_height_));
  }

  MapView view_;
  double text_height_ = 0;
  GisLayer entities_{{"entities", {{"Layer"}}}, "Unknown"};
};

// GDAL's template says inches, whatever the coordinates are.
void state_unit(std::string& drawing, std::string_view unit) {
  constexpr std::pair<std::string_view, int> kUnitCodes[] = {{"ft", 2}, {"us-ft", 2}, {"mi", 3},
                                                             {"m", 6},  {"km", 7},    {"yd", 10}};
  int code = 0;
  for (const auto& [name, number] : kUnitCodes) code = name == unit ? number : code;
  const std::size_t variable = drawing.find("$INSUNITS");
  if (variable == std::string::npos) return;
  const std::size_t value = drawing.find('\n', drawing.find('\n', variable) + 1) + 1;
  drawing.replace(value, drawing.find_first_of("\r\n", value) - value, fmt::format("{:>6}", code));
}

}  // namespace

// CAD measures in a plane, so sites in degrees go onto the UTM map of their first root.
CoordinateSystem system_of_drawing(const Dataset& dataset) {
  if (!dataset.on_globe) return dataset.crs;
  const Point root = dataset.places[kRoot];
  const int zone = static_cast<int>(std::floor((root.x + 180) / 6)) % 60 + 1;
  return CoordinateSystem(fmt::format("EPSG:{}", (root.y < 0 ? 32700 : 32600) + zone));
}

std::string to_dxf(const Dataset& dataset, const Report& report) {
  const GdalFolder folder(dataset.name, "writing DXF");
  std::vector<std::string> command = {"ogr2ogr", "-f", "DXF", folder / "result.dxf",
                                      hand_to_gdal(folder, {CadDrawing(dataset, report).entities()},
                                                   MapView(dataset, true).system())};
  if (dataset.on_globe)
    command.insert(command.end(), {"-t_srs", system_of_drawing(dataset).name()});
  folder.run(std::move(command));
  std::string drawing = read_file(folder / "result.dxf");
  state_unit(drawing, dataset.on_globe ? "m" : map_unit(dataset));
  return drawing;
}

}  // namespace cmst::io
