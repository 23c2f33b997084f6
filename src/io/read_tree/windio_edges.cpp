// The edges of windIO's electrical_collection_array. They number the turbines from 0, and the
// substations as the last items of that list: up to -1, or on from the count of turbines.

#include <fmt/format.h>

#include <algorithm>

#include "io/document/windio_farm.hpp"
#include "io/read_tree/tree_readers.hpp"
#include "io/text/text.hpp"

namespace cmst::io {
namespace {

// The file's own list of types, which an edge refers to by name or by position.
class CableList {
 public:
  CableList(const WindioLayout& plant, const Dataset& dataset)
      : dataset_(dataset),
        names_(plant.cables("cable_type")),
        capacities_(plant.cable_capacities()),
        prices_(plant.cables("cost")) {}

  void complete(StatedEdge& edge, const DataNode& type) const {
    // A result without cables is written with one type at a price of 1.
    if (!type || (prices_.size() == 1 && prices_[0]->text == "1" && dataset_.cables.size() != 1))
      return;
    const auto named = std::ranges::find_if(names_, [&](const YamlNode& name) {
      return name->text == type.text && name->kind == type.kind;
    });
    const auto position = static_cast<std::size_t>(
        named != names_.end() ? named - names_.begin() : parse_count(type.text).value_or(kMaxSum));
    edge.cable = position < names_.size() ? names_[position]->text : type.text;
    if (position < capacities_.size()) edge.rating = parse_decimal(capacities_[position]->text);
    // Types that are only numbered are the instance's with the same capacity, or in the same
    // position.
    const bool numbered =
        position >= names_.size() || names_[position]->kind == DataNode::Kind::kNumber;
    if (!numbered || position >= std::max(names_.size(), capacities_.size())) return;
    const std::vector<Cable>& cables = dataset_.cables;
    const auto has_rating = [&](const Cable& cable) {
      return edge.rating && edge.rating->scaled(dataset_.load_decimals) == cable.capacity;
    };
    const auto alike = std::ranges::find_if(cables, has_rating);
    if (position < cables.size() &&
        (has_rating(cables[position]) ||
         (alike == cables.end() && edge.cable == std::to_string(position)))) {
      edge.cable = cables[position].name;
    } else if (alike != cables.end()) {
      edge.cable = alike->name;
    }
  }

 private:
  const Dataset& dataset_;
  std::vector<YamlNode> names_;
  std::vector<YamlNode> capacities_;
  std::vector<YamlNode> prices_;
};

// The layouts of the only farm that has edges, or else of the one that has the instance's name.
std::vector<WindioLayout> farm_with_edges(const Source& source, const Dataset& dataset) {
  std::vector<WindioLayout> all = windio_layouts(YamlNode::top_of(source, dataset.encoding));
  std::erase_if(all, [](const WindioLayout& plant) {
    return !plant.farm["electrical_collection_array"]["edges"]->is_list();
  });
  if (all.empty())
    source.fail("the wind farm has no list of edges under electrical_collection_array");
  const auto are_several = [&all] { return &*all.front().farm != &*all.back().farm; };
  if (!are_several()) return all;
  std::erase_if(
      all, [&](const WindioLayout& plant) { return plant.farm["name"]->text != dataset.name; });
  if (all.empty() || are_several())
    source.fail(
        "several wind farms have edges; exactly one of them must have the instance's name, " +
        quote(dataset.name));
  return all;
}

}  // namespace

StatedTree read_windio_tree(const Source& source, const Dataset& dataset) {
  const std::vector<WindioLayout> layouts = farm_with_edges(source, dataset);
  std::vector<std::string> turbines;
  if (layouts.size() == 1) turbines = layouts[0].identifiers();
  const int roots = dataset.problem.roots();
  if (turbines.empty()) turbines.assign(dataset.labels.begin() + roots, dataset.labels.end());
  const CableList cables(layouts[0], dataset);

  StatedTree tree;
  for (const YamlNode& edge : layouts[0].farm["electrical_collection_array"]["edges"].each()) {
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
    cables.complete(tree.edges.emplace_back(StatedEdge{label(0), label(1)}), edge->at(2));
  }
  return tree;
}

}  // namespace cmst::io
