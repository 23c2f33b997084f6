#include "io/write/write_report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <filesystem>

#include "io/document/zip_archive.hpp"
#include "io/gdal/programs.hpp"
#include "io/text/files.hpp"
#include "io/text/mention.hpp"
#include "io/text/text.hpp"
#include "io/write/map_view.hpp"
#include "model/errors.hpp"

namespace cmst::io {
namespace {

std::string to_summary_with_phases(const Dataset& dataset, const Report& report) {
  std::string text = to_summary(dataset, report);
  if (!report.phases) return text;
  double total = 0;
  for (const Report::Phase& phase : *report.phases) total += phase.seconds;
  text += fmt::format("\n{:<16} {:>9} {:>6} {:>9} {:>10} {:>11}\n", "phase", "seconds", "share",
                      "work", "calls", "count");
  for (const auto& [name, seconds, work, calls, count, counted] : *report.phases) {
    text += fmt::format("{:<16} {:>9.3f} {:>5.1f}% {:>9.3g} {:>10}{}\n", name, seconds,
                        total > 0 ? 100 * seconds / total : 0, work, calls,
                        counted.empty() ? "" : fmt::format(" {:>11} {}", count, counted));
  }
  return text;
}

struct Writer {
  enum Needs { kNothing, kPoints, kPointsAndGdal };

  std::string_view format;
  /// With spaces between.
  std::string_view extensions;
  std::string (*write)(const Dataset&, const Report&);
  Needs needs = kNothing;
};

constexpr auto kWriters =
    std::to_array<Writer>({{"summary", "", to_summary_with_phases},
                           {"json", ".json", to_json},
                           {"csv", ".csv", to_csv},
                           {"xlsx", ".xlsx", to_xlsx},
                           {"svg", ".svg", to_svg},
                           {"dot", ".dot", to_dot},
                           {"geojson", ".geojson", to_geojson, Writer::kPoints},
                           {"yaml", ".yaml .yml", to_windio, Writer::kPoints},
                           {"gpkg", ".gpkg", to_geopackage, Writer::kPointsAndGdal},
                           {"shp", ".shp", nullptr, Writer::kPointsAndGdal},
                           {"kml", ".kml", to_kml, Writer::kPointsAndGdal},
                           {"dxf", ".dxf", to_dxf, Writer::kPointsAndGdal}});

const Writer& writer_of(std::string_view format) {
  return kWriters.at(std::ranges::find(kWriters, format, &Writer::format) - kWriters.begin());
}

}  // namespace

std::string_view format_of(const std::string& path) {
  const std::string extension = extension_of(path);
  for (const Writer& writer : kWriters) {
    if (!extension.empty() && is_among(extension, writer.extensions)) return writer.format;
  }
  throw InputError(printable(path) +
                   ": an output's name must end in .json, .csv, .xlsx, .svg, .dot, .geojson, "
                   ".yaml, .gpkg, .shp, .kml or .dxf");
}

std::vector<std::string> files_of_output(const std::string& path) {
  if (extension_of(path) != ".shp") return {path};
  const std::string stem = std::filesystem::path(path).replace_extension();
  std::vector<std::string> files;
  for (const std::string_view layer : {"", "_sites"}) {
    for (const std::string_view extension : kShapefileParts)
      files.push_back(fmt::format("{}{}{}", stem, layer, extension));
  }
  files.front() = path;
  return files;
}

bool can_render(std::string_view format, const Dataset& dataset) {
  return writer_of(format).needs == Writer::kNothing || !dataset.points.empty();
}

std::string render(std::string_view format, const Dataset& dataset, const Report& report) {
  return writer_of(format).write(dataset, report);
}

void check_report_path(const std::string& path, const Dataset& dataset) {
  const auto require = [&path](bool holds, const std::string& cause) {
    if (!holds) throw InputError(printable(path) + ": " + cause);
  };
  const std::string_view format = format_of(path);
  require(can_render(format, dataset),
          "this format needs coordinates, and the instance has only costs; write .json or .csv");
  require(format != "kml" || !MapView(dataset).system().definition().empty(),
          "KML is in longitude and latitude, so it needs the system of x and y; name it with " +
              mention("crs"));
  require(writer_of(format).needs != Writer::kPointsAndGdal || has_gdal(),
          needs_gdal("this format"));
  require(format != "xlsx" || has_libzip(),
          "a workbook needs libzip, which is missing; write .csv");
  for (const std::string& file : files_of_output(path)) require_writable(file);
}

}  // namespace cmst::io
