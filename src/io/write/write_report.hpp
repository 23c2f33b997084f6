#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/dataset.hpp"
#include "io/report.hpp"

namespace cmst::io {

// Each returns a whole document, and a text ends in a newline. The report may be without a tree.
std::string to_summary(const Dataset& dataset, const Report& report);
std::string to_json(const Dataset& dataset, const Report& report);
std::string to_csv(const Dataset& dataset, const Report& report);
std::string to_dot(const Dataset& dataset, const Report& report);
std::string to_svg(const Dataset& dataset, const Report& report);
std::string to_xlsx(const Dataset& dataset, const Report& report);
// These need a dataset with points.
std::string to_geojson(const Dataset& dataset, const Report& report);
std::string to_windio(const Dataset& dataset, const Report& report);
// These need GDAL too, and throw InputError if it fails.
std::string to_geopackage(const Dataset& dataset, const Report& report);
std::string to_kml(const Dataset& dataset, const Report& report);
std::string to_dxf(const Dataset& dataset, const Report& report);
/// The contents of files_of_output(), of which those that must not exist have none.
std::vector<std::optional<std::string>> to_shapefiles(const Dataset& dataset, const Report& report);

/// A shapefile is a file with each of these extensions. The last are indexes that a GIS may add.
inline constexpr std::string_view kShapefileParts[] = {".shp", ".shx", ".dbf", ".prj",
                                                       ".cpg", ".qix", ".sbn", ".sbx"};

/// The coordinate system of to_dxf().
CoordinateSystem system_of_drawing(const Dataset& dataset);

/// All files of an output, itself first. A shapefile holds one kind of shape, so NAME.shp has the
/// cables and NAME_sites.shp the sites.
std::vector<std::string> files_of_output(const std::string& path);

/// The format that a file's extension names, such as "json". Throws InputError if it names none.
std::string_view format_of(const std::string& path);

/// Whether the dataset has what the format needs.
bool can_render(std::string_view format, const Dataset& dataset);

/// The document in a format, which may also be "summary", but not "shp".
std::string render(std::string_view format, const Dataset& dataset, const Report& report);

/// For use before the search. Throws InputError if the extension names no format that suits the
/// dataset, or the file cannot be written.
void check_report_path(const std::string& path, const Dataset& dataset);

/// The rules in force, as a JSON object.
std::string rules_as_json(const Dataset& dataset);

/// A hash of the instance as it was read and of its rules, in 16 hexadecimal digits. It leaves out
/// labels and routes, so it depends neither on names nor on how routes are found.
std::string input_fingerprint(const Dataset& dataset);

}  // namespace cmst::io
