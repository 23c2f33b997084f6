// The edges of windIO's electrical_collection_array. They number the turbines from 0, and the
// substation as the last item of that list: -1, or the count of turbines.

#include <fmt/format.h>

#include "io/document/windio_farm.hpp"
#include "io/read_tree/stated_tree.hpp"
#include "io/text/text.hpp"

namespace cmst::io {

bool is_windio_tree(const Source& source) { return WindioNode::is_in(source); }

StatedTree read_windio_tree(const Source& source, const Dataset& dataset) {
  const WindioNode farm = WindioNode::farm_in(source, dataset.encoding);
  const WindioNode edges = farm["electrical_collection_array"]["edges"];
  if (!edges->is_list())
    source.fail("the wind farm has no list of edges under electrical_collection_array");
  const auto layouts = farm.layouts();
  std::vector<std::string> turbines;
  if (layouts.size() == 1) turbines = layouts[0].second.identifiers();
  if (turbines.empty()) turbines.assign(dataset.labels.begin() + 1, dataset.labels.end());

  StatedTree tree;
  for (const WindioNode& edge : edges.each()) {
    const auto label = [&](std::size_t end) {
      const std::string& text = edge->at(end).text;
      const std::optional<std::int64_t> number = parse_count(text);
      if (text == "-1" || text == "-1.0" || number == std::ssize(turbines))
        return dataset.labels[kRoot];
      if (number && *number < std::ssize(turbines)) return turbines[*number];
      if (text.empty() || parse_decimal(text)) {
        edge.fail(
            fmt::format("an edge's end is a turbine from 0 to {} or the substation -1, not {}",
                        std::ssize(turbines) - 1, quote(text)));
      }
      return text;
    };
    tree.edges.push_back({label(0), label(1)});
  }
  return tree;
}

}  // namespace cmst::io
