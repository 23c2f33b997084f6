// A wind farm in windIO's plant schema, version 2, with the tree as its
// electrical_collection_array.

#include <fmt/format.h>

#include <algorithm>

#include "io/branches.hpp"
#include "io/describe.hpp"
#include "io/text/text.hpp"
#include "io/write/json_text.hpp"
#include "io/write/write_report.hpp"

namespace cmst::io {
namespace {

// YAML 1.1 takes 1e+20 for a text, and 1.0e+20 for a number.
std::string yaml_number(double value) {
  std::string text = json(value);
  if (!contains(text, '.')) text.insert(text.find('e'), ".0");
  return text;
}

// What belongs to the numbers from `first` to before `last`, as a list in brackets.
template <class Spell>
std::string yaml_list(Vertex first, Vertex last, const Spell& spell) {
  std::string text = "[";
  for (Vertex v = first; v < last; ++v) text.append(v == first ? "" : ", ").append(spell(v));
  return text + "]";
}

// The factor that turns the input's lengths into windIO's metres.
double to_metres(const Dataset& dataset) {
  return dataset.on_globe || dataset.metres == 0 ? 1 : dataset.metres;
}

// A system in other units no longer fits the coordinates, unless it is a PROJ string, which can say
// so.
std::string crs_of(const Dataset& dataset) {
  if (dataset.on_globe) {
    const CoordinateSystem system = dataset.crs.of_places();
    return system == CoordinateSystem::wgs84() ? "+proj=longlat +datum=WGS84 +no_defs"
                                               : system.name();
  }
  std::string name = dataset.crs.name();
  if (to_metres(dataset) == 1) return name;
  const std::size_t units = name.find("+units=");
  return units == std::string::npos
             ? ""
             : name.replace(units, name.find(' ', units) - units, "+units=m");
}

std::string coordinates_of(const Dataset& dataset, Vertex first, Vertex last,
                           std::string_view indent) {
  const std::vector<Point>& at = dataset.coordinates();
  const double factor = to_metres(dataset);
  const std::string text =
      fmt::format("coordinates:\n{0}x: {1}\n{0}y: {2}\n", indent,
                  yaml_list(first, last, [&](Vertex v) { return yaml_number(at[v].x * factor); }),
                  yaml_list(first, last, [&](Vertex v) { return yaml_number(at[v].y * factor); }));
  const std::string crs = crs_of(dataset);
  return crs.empty() ? text : fmt::format("{}{}crs: {}\n", text, indent, json(crs));
}

std::string cables_of(const Dataset& dataset) {
  const bool priced = !dataset.cables.empty();
  const std::vector<Cable> cables =
      priced ? dataset.cables : std::vector<Cable>{{"1", dataset.problem.capacity(), 1}};
  const auto list = [&](const auto& spell) {
    return yaml_list(0, static_cast<int>(cables.size()), spell);
  };
  // Types that the user did not name are called 1, 2 and so on, where windIO counts from 0.
  const auto are_called_from = [&](int first) {
    return std::ranges::all_of(
        cables, [&](const Cable& cable) { return cable.name == std::to_string(first++); });
  };
  const bool named = !are_called_from(0) && !are_called_from(1);
  return fmt::format(
      "  # {}\n  cables:\n    cable_type: {}\n    cross_section: {}\n    capacity: {}\n    cost: "
      "{}\n",
      priced ? "The types as they were listed, with capacities in the demands' unit."
             : "One type, with the capacity in the demands' unit and a price of 1 for a unit of "
               "length.",
      list([&](int i) { return named ? json(cables[i].name) : std::to_string(i); }),
      list([](int /*i*/) { return "null"; }),
      list([&](int i) { return format_load(dataset, cables[i].capacity); }), list([&](int i) {
        return priced ? yaml_number(cables[i].price / to_metres(dataset)) : "1";
      }));
}

}  // namespace

std::string to_windio(const Dataset& dataset, const Report& report) {
  const int size = dataset.problem.size();
  const int roots = dataset.problem.roots();
  std::string text =
      fmt::format("# cmst: {}\nname: {}\n", headline(dataset, report), json(dataset.name));
  if (const double factor = to_metres(dataset); factor != 1) {
    text += fmt::format("# Lengths are metres: the input's{} times {}.\n",
                        dataset.crs.name().empty() ? "" : ", in " + json(dataset.crs.name()) + ",",
                        factor);
  }
  text += "layouts:\n  - " + coordinates_of(dataset, roots, size, "      ");
  text += "    turbine_identifiers: " + json_list(std::span(dataset.labels).subspan(roots));
  text += "\nelectrical_substations:\n";
  for (Vertex v = 0; v < roots; ++v) {
    text += "  - electrical_substation:\n      " + coordinates_of(dataset, v, v + 1, "        ");
  }

  const std::vector<Branch> branches = outline(dataset.problem, report.tree);
  text += fmt::format(
      "electrical_collection_array:\n  # [from, to, cable type]; types and turbines count from 0, "
      "and the "
      "{}.\n",
      roots == 1 ? "substation is -1" : fmt::format("substations from {}", -roots));
  text += branches.empty() ? "  edges: []\n" : "  edges:\n";
  for (const Branch& branch : branches) {
    const Cable* cable = cable_of(dataset, branch);
    text += fmt::format("    - [{}, {}, {}]\n", branch.parent - roots, branch.child - roots,
                        cable == nullptr ? 0 : cable - dataset.cables.data());
  }
  return text + cables_of(dataset);
}

}  // namespace cmst::io
