#include "io/write/gis_layers.hpp"

#include <fmt/format.h>

#include "io/draw/lettering.hpp"
#include "io/text/text.hpp"

namespace cmst::io {
namespace {

std::string in_quotes(std::string_view text) {
  std::string cell = "\"";
  for (const char c : text) cell.append(c == '"' ? 2 : 1, c);
  return cell + '"';
}

std::string csv_for_gdal(const GisLayer& layer) {
  std::string text = "shape,style";
  for (const Records::Column& column : layer.records.columns) text += ',' + column.name;
  for (std::size_t row = 0; row < layer.shapes.size(); ++row) {
    text += fmt::format("\n{},{}", in_quotes(layer.shapes[row]), in_quotes(layer.styles[row]));
    for (const std::string& cell : layer.records.rows[row]) text += ',' + in_quotes(cell);
  }
  return text + '\n';
}

std::string vrt_field(const Records::Column& column) {
  // A shapefile writes numbers as text of a fixed width, by default with room for only 8 whole
  // digits.
  constexpr std::string_view kTypes[] = {R"("String")", R"("Integer")",
                                         R"("Real" width="30" precision="9")"};
  return fmt::format(R"(<Field name="{}" type={}/>)", column.name,
                     kTypes[static_cast<int>(column.type)]);
}

}  // namespace

std::string wkt_points(const std::vector<Point>& points) {
  std::string text;
  for (const auto& [x, y] : points) add_item(text, fmt::format("{} {}", x, y));
  return text;
}

std::string hand_to_gdal(const GdalFolder& folder, const std::vector<GisLayer>& layers,
                         const CoordinateSystem& system) {
  const std::string definition = system.definition();
  std::string vrt = "<OGRVRTDataSource>\n";
  for (const GisLayer& layer : layers) {
    const std::string& name = layer.records.name;
    folder.put(name + ".csv", csv_for_gdal(layer));
    vrt += fmt::format(
        R"(<OGRVRTLayer name="{0}"><SrcDataSource relativeToVRT="1">{0}.csv</SrcDataSource>)"
        R"(<GeometryType>wkb{1}</GeometryType><LayerSRS>{2}</LayerSRS>)"
        R"(<GeometryField encoding="WKT" field="shape"/><Style>style</Style>)",
        name, layer.geometry, definition.empty() ? "NULL" : xml(definition));
    for (const Records::Column& column : layer.records.columns) vrt += vrt_field(column);
    vrt += "</OGRVRTLayer>\n";
  }
  return folder.put("layers.vrt", vrt + "</OGRVRTDataSource>\n");
}

}  // namespace cmst::io
