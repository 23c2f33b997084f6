#pragma once

// The parts of a windIO document that both an instance and a tree are read from.

#include <string>
#include <vector>

#include "io/document/yaml_node.hpp"

namespace cmst::io {

bool is_windio(std::string_view text);

/// One layout of one wind farm. All methods throw InputError.
struct WindioLayout {
  /// The turbines' names; none if the layout gives none.
  std::vector<std::string> identifiers() const;
  /// A property of each type of cable, such as "capacity".
  std::vector<YamlNode> cables(std::string_view property) const;
  /// The types' capacities in turbines, or else in whatever unit the file has.
  std::vector<YamlNode> cable_capacities() const;

  /// What tells it from the document's others: the farm's number, the layout's number or key, or
  /// both.
  std::string key;
  /// The same with the farm's name for its number.
  std::string name;
  /// What holds the farm and its site; the farm itself if it stands alone.
  YamlNode system;
  YamlNode farm;
  /// Null if the farm has none.
  YamlNode layout;
};

/// Those of a farm, of a wind energy system, or of a list of either. Each farm gives one at least.
std::vector<WindioLayout> windio_layouts(const YamlNode& top);

}  // namespace cmst::io
