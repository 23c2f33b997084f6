#include "io/document/windio_farm.hpp"

#include <fmt/format.h>

#include <unordered_set>

#include "io/text/text.hpp"

namespace cmst::io {
namespace {

constexpr std::size_t kMostLayouts = 10'000;
constexpr std::size_t kLongestFarmName = 1'000;

// With the keys of the older schema, or with numbers from 1.
std::vector<std::pair<std::string, YamlNode>> layouts_of(const YamlNode& farm) {
  const YamlNode all = farm["layouts"];
  std::vector<std::pair<std::string, YamlNode>> found;
  if (all->is_map() && !(*all)["coordinates"] && all->keys.size() <= kMostLayouts) {
    for (const std::string& key : all->keys) found.emplace_back(key, all[key]);
  } else {
    for (const YamlNode& layout : all.each())
      found.emplace_back(std::to_string(found.size() + 1), layout);
  }
  if (found.empty()) found.emplace_back("", all["coordinates"]);
  return found;
}

}  // namespace

bool is_windio(std::string_view text) {
  return (has_yaml_key(text, "layouts") || has_yaml_key(text, "wind_farm") ||
          has_yaml_key(text, "electrical_collection_array")) &&
         !contains(text, R"("Feature")");
}

std::vector<std::string> WindioLayout::identifiers() const {
  std::vector<std::string> names;
  std::unordered_set<std::string> seen;
  for (const YamlNode& item :
       layout[(*layout)["identifiers"] ? "identifiers" : "turbine_identifiers"].each()) {
    const std::string& text = names.emplace_back(compose_accents(trim(item->text)));
    if (text.empty()) item.fail("a turbine's identifier is empty");
    if (!seen.insert(text).second) item.fail("duplicate identifier " + quote(text));
  }
  return names;
}

// The schema has a list for each property, and some files have a map for each type.
std::vector<YamlNode> WindioLayout::cables(std::string_view property) const {
  const YamlNode all = farm["electrical_collection_array"]["cables"];
  if (!all->is_list()) return all[property].each();
  std::vector<YamlNode> values;
  for (const YamlNode& type : all.each()) {
    if (type[property]) values.push_back(type[property]);
  }
  return values;
}

std::vector<YamlNode> WindioLayout::cable_capacities() const {
  std::vector<YamlNode> turbines = cables("turbines_supplied");
  return turbines.empty() ? cables("capacity") : turbines;
}

std::vector<WindioLayout> windio_layouts(const YamlNode& top) {
  std::vector<std::pair<YamlNode, YamlNode>> farms;
  const auto require_few = [&top](std::size_t count) {
    if (count > kMostLayouts) top.fail(fmt::format("there are more than {} layouts", kMostLayouts));
  };
  for (const YamlNode& system : top.each()) {
    for (const YamlNode& farm : ((*system)["wind_farm"] ? system["wind_farm"] : system).each())
      farms.emplace_back(system, farm);
    require_few(farms.size());
  }
  std::vector<WindioLayout> found;
  for (std::size_t i = 0; i < farms.size(); ++i) {
    const auto& [system, farm] = farms[i];
    const auto layouts = layouts_of(farm);
    require_few(found.size() + layouts.size());
    for (const auto& [key, layout] : layouts) {
      const auto with = [&, own = key](const std::string& prefix) {
        return farms.size() == 1     ? own
               : layouts.size() == 1 ? prefix
                                     : fmt::format("{}/{}", prefix, own);
      };
      found.push_back({with(std::to_string(i + 1)),
                       with((*farm)["name"].text.substr(0, kLongestFarmName)), system, farm,
                       layout});
    }
  }
  return found;
}

}  // namespace cmst::io
