#pragma once

// What the readers of wind farms share. All functions throw InputError.

#include <string>
#include <string_view>
#include <vector>

#include "io/document/yaml_node.hpp"
#include "io/read/base/raw_instance.hpp"

namespace cmst::io {

/// Files put turbines on a zone's outline, and then round the coordinates of both. In metres.
inline constexpr double kRoundingSlack = 1;

/// A coordinate from a node, or from a word in the node's text, so many lines below its first.
double coordinate_in(const YamlNode& node, std::string_view word, int lines_below = 0);
inline double coordinate_in(const YamlNode& node) { return coordinate_in(node, node->text); }

/// Adds the roots after the turbines, whose labels are set. A root without a name gets one.
void add_substations(std::vector<std::string> names, RawInstance& raw);

/// Makes a leftover of each member of a map whose key is not in the list, which spaces part.
void keep_leftovers(const YamlNode& map, std::string_view known, RawInstance& raw);

/// Whether --columns has this choice, such as "demand=none". Only those with "none" have an effect.
bool is_chosen(const ReadOptions& options, std::string_view choice);
void note_idle_columns(const ReadOptions& options, RawInstance& raw);

/// For turbines of several ratings: says that each has a demand of 1, unless the user has.
void guess_equal_demands(const ReadOptions& options, RawInstance& raw);

/// Whether the zones of the instance's file count.
bool heeds_own_zones(const ReadOptions& options);

/// Where a turbine lies beyond a zone's outline by `slack` at most, makes it a corner of that zone,
/// and returns such turbines. On the globe, all points are places.
std::vector<int> bend_zones_to_turbines(const std::vector<Point>& turbines, bool on_globe,
                                        double slack, RawInstance& raw);

/// Says that the zones count, and which turbines are served although they lie just beyond them.
void note_own_zones(std::string_view zones, const std::vector<int>& beyond, RawInstance& raw);

}  // namespace cmst::io
