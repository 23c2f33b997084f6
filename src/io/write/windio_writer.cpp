// A wind farm in windIO's plant schema, version 2, with the tree as its
// electrical_collection_array.

#include <fmt/format.h>

#include "io/branches.hpp"
#include "io/describe.hpp"
#include "io/write/json_text.hpp"
#include "io/write/write_report.hpp"

namespace cmst::io {
namespace {

// YAML 1.1 takes 1e+20 for a text, and 1.0e+20 for a number.
std::string yaml_number(double value) {
  std::string text = json(value);
  if (text.find('.') == std::string::npos) text.insert(text.find('e'), ".0");
  return text;
}

// What belongs to the numbers from `first` to before `last`, as a list in brackets.
template <class Spell>
std::string yaml_list(Vertex first, Vertex last, const Spell& spell) {
  std::string text = "[";
  for (Vertex v = first; v < last; ++v) text.append(v == first ? "" : ", ").append(spell(v));
  return text + "]";
}

std::string coordinates_of(const Dataset& dataset, Vertex first, Vertex last,
                           std::string_view indent) {
  const std::vector<Point>& at = dataset.on_globe ? dataset.places : dataset.points;
  const std::string crs =
      dataset.on_globe ? "+proj=longlat +datum=WGS84 +no_defs" : dataset.crs.name();
  std::string text =
      fmt::format("coordinates:\n{0}x: {1}\n{0}y: {2}\n", indent,
                  yaml_list(first, last, [&at](Vertex v) { return yaml_number(at[v].x); }),
                  yaml_list(first, last, [&at](Vertex v) { return yaml_number(at[v].y); }));
  return crs.empty() ? text : fmt::format("{}{}crs: {}\n", text, indent, json(crs));
}

std::string cables_of(const Dataset& dataset) {
  const bool priced = !dataset.cables.empty();
  const std::vector<Cable> cables =
      priced ? dataset.cables : std::vector<Cable>{{"", dataset.problem.capacity(), 1}};
  const auto list = [&](const auto& spell) {
    return yaml_list(0, static_cast<int>(cables.size()), spell);
  };
  return fmt::format(
      "  # {}\n  cables:\n    cable_type: {}\n    cross_section: {}\n    capacity: {}\n    cost: "
      "{}\n",
      priced ? "The types as they were listed, with capacities in the demands' unit."
             : "One type, with the capacity in the demands' unit and a price of 1 for a unit of "
               "length.",
      list([](int i) { return std::to_string(i); }), list([](int /*i*/) { return "null"; }),
      list([&](int i) { return format_load(dataset, cables[i].capacity); }),
      list([&](int i) { return priced ? yaml_number(cables[i].price) : "1"; }));
}

}  // namespace

std::string to_windio(const Dataset& dataset, const Report& report) {
  const int size = dataset.problem.size();
  const int roots = dataset.problem.roots();
  std::string text =
      fmt::format("# cmst: {}\nname: {}\n", headline(dataset, report), json(dataset.name));
  text += "layouts:\n  - " + coordinates_of(dataset, roots, size, "      ");
  text += "    turbine_identifiers: " +
          yaml_list(roots, size, [&dataset](Vertex v) { return json(dataset.labels[v]); });
  text += "\nelectrical_substations:\n";
  for (Vertex v = 0; v < roots; ++v) {
    text += "  - electrical_substation:\n      " + coordinates_of(dataset, v, v + 1, "        ");
  }

  const std::vector<Branch> branches = outline(dataset.problem, report.tree);
  text += fmt::format(
      "electrical_collection_array:\n  # [from, to, cable type]; turbines count from 0, and the "
      "{}.\n",
      roots == 1 ? "substation is -1" : fmt::format("substations from {}", -roots));
  text += branches.empty() ? "  edges: []\n" : "  edges:\n";
  for (const Branch& branch : branches) {
    const Cable* cable = dataset.cable_for(branch.load);
    text += fmt::format("    - [{}, {}, {}]\n", branch.parent - roots, branch.child - roots,
                        cable == nullptr ? 0 : cable - dataset.cables.data());
  }
  return text + cables_of(dataset);
}

}  // namespace cmst::io
