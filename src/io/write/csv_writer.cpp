// The tree's edges for a spreadsheet.

#include <fmt/format.h>

#include "io/branches.hpp"
#include "io/describe.hpp"
#include "io/text/text.hpp"
#include "io/write/csv_text.hpp"
#include "io/write/json_text.hpp"
#include "io/write/write_report.hpp"
#include "model/rings.hpp"

namespace cmst::io {
namespace {

// Well-known text, from which a GIS draws the line.
std::string wkt_cell(const std::vector<Point>& route) {
  std::string points;
  for (const auto& [x, y] : route) add_item(points, fmt::format("{} {}", x, y));
  return fmt::format("\"LINESTRING ({})\"", points);
}

}  // namespace

std::string to_csv(const Dataset& dataset, const Report& report) {
  const bool roots = dataset.problem.roots() > 1;
  const bool rings = has_rings(dataset.problem);
  std::string text =
      fmt::format("parent,child,cost,load,subtree{}{}{}{}{}\n", roots ? ",root" : "",
                  rings ? ",closing" : "", has_lengths(dataset) ? ",length" : "",
                  dataset.cables.empty() ? "" : ",cable", has_zones(dataset) ? ",route" : "");
  for (const Branch& branch : outline(dataset.problem, report.tree)) {
    text += fmt::format("{},{},{},{},{}", csv_cell(dataset.labels[branch.parent]),
                        csv_cell(dataset.labels[branch.child]), format_cost(dataset, branch.cost),
                        format_load(dataset, branch.load), branch.subtree + 1);
    if (roots) text += ',' + csv_cell(dataset.labels[branch.root]);
    if (rings) text += branch.closing ? ",true" : ",false";
    if (has_lengths(dataset)) text += ',' + json(dataset.length(branch.parent, branch.child));
    if (const Cable* cable = dataset.cable_for(branch.load)) text += ',' + csv_cell(cable->name);
    if (has_zones(dataset)) text += ',' + wkt_cell(dataset.route(branch.parent, branch.child));
    text += '\n';
  }
  return mark_unicode(std::move(text));
}

}  // namespace cmst::io
