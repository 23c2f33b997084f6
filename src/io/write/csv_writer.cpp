// The tree's edges for a spreadsheet.

#include <fmt/format.h>

#include <algorithm>

#include "io/branches.hpp"
#include "io/describe.hpp"
#include "io/text/text.hpp"
#include "io/write/csv_text.hpp"
#include "io/write/gis_layers.hpp"
#include "io/write/json_text.hpp"
#include "io/write/schedule.hpp"
#include "io/write/write_report.hpp"
#include "model/rings.hpp"

namespace cmst::io {
namespace {

// What a layout has on top of a tree's columns. Each row repeats the units and its type's totals,
// so that the file stays one table with a row for each edge.
Records schedule_columns(const Dataset& dataset, const std::vector<Branch>& branches) {
  if (!has_lengths(dataset))
    return {"", {}, std::vector<std::vector<std::string>>(branches.size())};
  const Records all = cable_schedule(dataset, branches);
  Records more;
  for (std::size_t at = 0; at < all.columns.size(); ++at) {
    if (is_among(all.columns[at].name, "name feeder order_length current utilisation loss_cost"))
      more.add(all.columns[at], all.rows,
               [at](const std::vector<std::string>& row) { return row[at]; });
  }
  for (const auto& unit : {std::pair("length_unit", length_unit(dataset)),
                           {"load_unit", dataset.load_unit},
                           {"cost_unit", cost_unit(dataset)}})
    more.add({unit.first}, branches, [&](const Branch&) { return unit.second; });
  if (dataset.cables.empty()) return more;
  const std::vector<CableTotal> totals = total_by_cable(dataset, branches);
  const auto total_of = [&](const Branch& branch) {
    return std::ranges::find(totals, cable_of(dataset, branch), &CableTotal::cable)->total;
  };
  more.add({"total_length_of_type"}, branches, [&](const Branch& branch) {
    const Total total = total_of(branch);
    return json(total.length + total.edges * dataset.edge_terms().extra_length);
  });
  more.add({"total_cost_of_type"}, branches,
           [&](const Branch& branch) { return format_cost(dataset, total_of(branch).cost); });
  return more;
}

}  // namespace

std::string to_csv(const Dataset& dataset, const Report& report) {
  const bool roots = dataset.problem.roots() > 1;
  const bool rings = has_rings(dataset.problem);
  std::string text =
      fmt::format("parent,child,cost,load,subtree{}{}{}{}{}", roots ? ",root" : "",
                  rings ? ",closing" : "", has_lengths(dataset) ? ",length" : "",
                  dataset.cables.empty() ? "" : ",cable", has_routes(dataset) ? ",route" : "");
  const std::vector<Branch> branches = outline(dataset.problem, report.tree);
  const Records more = schedule_columns(dataset, branches);
  for (const Records::Column& column : more.columns) text += ',' + column.name;
  text += dataset.streets ? ",path\n" : "\n";
  auto row = more.rows.begin();
  for (const Branch& branch : branches) {
    text += fmt::format("{},{},{},{},{}", csv_cell(dataset.labels[branch.parent]),
                        csv_cell(dataset.labels[branch.child]), format_cost(dataset, branch.cost),
                        format_load(dataset, branch.load), branch.subtree + 1);
    if (roots) text += ',' + csv_cell(dataset.labels[branch.root]);
    if (rings) text += branch.closing ? ",true" : ",false";
    if (has_lengths(dataset)) text += ',' + json(dataset.length(branch.parent, branch.child));
    if (const Cable* cable = cable_of(dataset, branch)) text += ',' + csv_cell(cable->name);
    if (has_routes(dataset))
      text += fmt::format(",\"LINESTRING ({})\"",
                          wkt_points(dataset.route(branch.parent, branch.child)));
    for (const std::string& cell : *row++) text += ',' + cell;
    if (dataset.streets) text += ',' + csv_cell(path_text(dataset, branch));
    text += '\n';
  }
  return mark_unicode(std::move(text));
}

}  // namespace cmst::io
