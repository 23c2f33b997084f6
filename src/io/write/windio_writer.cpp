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

// The vertices from `first` to before `last`, as a list in brackets.
template <class Spell>
std::string yaml_list(Vertex first, Vertex last, const Spell& spell) {
  std::string text = "[";
  for (Vertex v = first; v < last; ++v) text.append(v == first ? "" : ", ").append(spell(v));
  return text + "]";
}

std::string coordinates_of(const Dataset& dataset, Vertex first, Vertex last,
                           std::string_view indent) {
  const std::vector<Point>& at = dataset.on_globe ? dataset.places : dataset.points;
  const std::string crs = dataset.on_globe ? "+proj=longlat +datum=WGS84 +no_defs" : dataset.crs;
  std::string text =
      fmt::format("coordinates:\n{0}x: {1}\n{0}y: {2}\n", indent,
                  yaml_list(first, last, [&at](Vertex v) { return yaml_number(at[v].x); }),
                  yaml_list(first, last, [&at](Vertex v) { return yaml_number(at[v].y); }));
  return crs.empty() ? text : fmt::format("{}{}crs: {}\n", text, indent, json(crs));
}

}  // namespace

std::string to_windio(const Dataset& dataset, const Report& report) {
  const int size = dataset.problem.size();
  std::string text =
      fmt::format("# cmst: {}\nname: {}\n", headline(dataset, report), json(dataset.name));
  text += "layouts:\n  - " + coordinates_of(dataset, 1, size, "      ");
  text += "    turbine_identifiers: " +
          yaml_list(1, size, [&dataset](Vertex v) { return json(dataset.labels[v]); });
  text += "\nelectrical_substations:\n  - electrical_substation:\n      " +
          coordinates_of(dataset, kRoot, 1, "        ");

  const std::vector<Branch> branches = outline(dataset.problem, report.tree);
  text +=
      "electrical_collection_array:\n  # [from, to, cable type]; turbines count from 0, and the "
      "substation is -1.\n";
  text += branches.empty() ? "  edges: []\n" : "  edges:\n";
  for (const Branch& branch : branches)
    text += fmt::format("    - [{}, {}, 0]\n", branch.parent - 1, branch.child - 1);
  return text + fmt::format(
                    "  # One type, with the capacity in the demands' unit and a price of 1 for a "
                    "unit of length.\n"
                    "  cables:\n    cable_type: [0]\n    cross_section: [null]\n    capacity: "
                    "[{}]\n    cost: [1]\n",
                    format_load(dataset, dataset.problem.capacity()));
}

}  // namespace cmst::io
