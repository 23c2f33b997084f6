#include "io/write/write_report.hpp"

#include <filesystem>

#include "io/describe.hpp"
#include "io/text/files.hpp"
#include "io/text/text.hpp"
#include "model/errors.hpp"

namespace cmst::io {
namespace {

using Writer = std::string (*)(const Dataset&, const Report&);

Writer writer_for(const std::string& path) {
  const std::string extension = lower(std::filesystem::path(path).extension().string());
  if (extension == ".json") return to_json;
  if (extension == ".csv") return to_csv;
  if (extension == ".svg") return to_svg;
  if (extension == ".dot") return to_dot;
  if (extension == ".geojson") return to_geojson;
  if (extension == ".yaml" || extension == ".yml") return to_windio;
  throw InputError(printable(path) +
                   ": an output's name must end in .json, .csv, .svg, .dot, .geojson or .yaml");
}

}  // namespace

void check_report_path(const std::string& path, const Dataset& dataset) {
  const Writer writer = writer_for(path);
  if ((writer == to_geojson || writer == to_windio) && dataset.points.empty()) {
    throw InputError(
        printable(path) +
        ": this format needs coordinates, and the instance has only costs; write .json or .csv");
  }
  for (const std::string& source : dataset.sources) {
    std::error_code missing;
    if (std::filesystem::equivalent(path, source, missing)) {
      throw InputError(printable(path) +
                       ": the output would overwrite the input; choose another name");
    }
  }
  require_writable(path);
}

void write_report(const std::string& path, const Dataset& dataset, const Report& report) {
  write_atomically(path, writer_for(path)(dataset, report));
}

}  // namespace cmst::io
