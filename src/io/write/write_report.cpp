#include "io/write/write_report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "io/text/files.hpp"
#include "io/text/text.hpp"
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
  std::string_view format;
  /// With spaces between.
  std::string_view extensions;
  std::string (*write)(const Dataset&, const Report&);
  bool needs_points = false;
};

constexpr std::array<Writer, 7> kWriters = {{{"summary", "", to_summary_with_phases},
                                             {"json", ".json", to_json},
                                             {"csv", ".csv", to_csv},
                                             {"svg", ".svg", to_svg},
                                             {"dot", ".dot", to_dot},
                                             {"geojson", ".geojson", to_geojson, true},
                                             {"yaml", ".yaml .yml", to_windio, true}}};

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
                   ": an output's name must end in .json, .csv, .svg, .dot, .geojson or .yaml");
}

bool can_render(std::string_view format, const Dataset& dataset) {
  return !writer_of(format).needs_points || !dataset.points.empty();
}

std::string render(std::string_view format, const Dataset& dataset, const Report& report) {
  return writer_of(format).write(dataset, report);
}

void check_report_path(const std::string& path, const Dataset& dataset) {
  if (!can_render(format_of(path), dataset)) {
    throw InputError(
        printable(path) +
        ": this format needs coordinates, and the instance has only costs; write .json or .csv");
  }
  require_writable(path);
}

}  // namespace cmst::io
