#pragma once

#include <string>

#include "io/dataset.hpp"
#include "io/report.hpp"

namespace cmst::io {

// Each returns a whole document that ends in a newline. The report may be without a tree.
std::string to_summary(const Dataset& dataset, const Report& report);
std::string to_json(const Dataset& dataset, const Report& report);
std::string to_csv(const Dataset& dataset, const Report& report);
std::string to_dot(const Dataset& dataset, const Report& report);
std::string to_svg(const Dataset& dataset, const Report& report);
// These two need a dataset with points.
std::string to_geojson(const Dataset& dataset, const Report& report);
std::string to_windio(const Dataset& dataset, const Report& report);

/// For use before the search. Throws InputError if the extension names no format that suits the
/// dataset, the file cannot be written, or it is one of the files that the dataset was read from.
void check_report_path(const std::string& path, const Dataset& dataset);

/// Writes atomically, in the format that the extension names. Throws std::system_error.
void write_report(const std::string& path, const Dataset& dataset, const Report& report);

}  // namespace cmst::io
