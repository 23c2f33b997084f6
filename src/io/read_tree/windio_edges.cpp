// The edges of windIO's electrical_collection_array. They number the turbines from 0, and the
// substations as the last items of that list: up to -1, or on from the count of turbines.

#include <fmt/format.h>

#include "io/document/windio_farm.hpp"
#include "io/read_tree/tree_readers.hpp"
#include "io/text/text.hpp"

namespace cmst::io {

StatedTree read_windio_tree(const Source& source, const Dataset& dataset) {
  const WindioNode farm = WindioNode::farm_in(source, dataset.encoding);
  const WindioNode edges = farm["electrical_collection_array"]["edges"];
  if (!edges->is_list())
    source.fail("the wind farm has no list of edges under electrical_collection_array");
  const auto layouts = farm.layouts();
  std::vector<std::string> turbines;
  if (layouts.size() == 1) turbines = layouts[0].second.identifiers();
  const int roots = dataset.problem.roots();
  if (turbines.empty()) turbines.assign(dataset.labels.begin() + roots, dataset.labels.end());

  StatedTree tree;
  for (const WindioNode& edge : edges.each()) {
    const auto label = [&](std::size_t end) {
      const std::string& text = edge->at(end).text;
      const std::optional<std::int64_t> number = parse_count(text);
      const std::int64_t back = text.starts_with('-') ? parse_count(text.substr(1)).value_or(0) : 0;
      if (back >= 1 && back <= roots) return dataset.labels[roots - back];
      if (number && *number < std::ssize(turbines)) return turbines[*number];
      if (number && *number < std::ssize(turbines) + roots)
        return dataset.labels[*number - std::ssize(turbines)];
      if (text.empty() || parse_decimal(text)) {
        edge.fail(fmt::format(
            "an edge's end is a turbine from 0 to {} or {}, not {}", std::ssize(turbines) - 1,
            roots == 1 ? "the substation -1" : fmt::format("a substation from -{} to -1", roots),
            quote(text)));
      }
      return text;
    };
    tree.edges.push_back({label(0), label(1)});
  }
  return tree;
}

}  // namespace cmst::io
