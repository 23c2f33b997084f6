#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <tuple>
#include <utility>
#include <variant>
#include <vector>

#include "io/read/base/raw_instance.hpp"

namespace cmst::io {

/// An instance that a program holds in memory. Numbers that must stay exact are decimal texts.
struct Values {
  /// What messages and results call it.
  std::string name;
  /// One for each vertex, all different.
  std::vector<std::string> labels;
  std::vector<int> roots;
  /// Why those are the roots, for the summary.
  std::string root_reason;
  /// None, or x and y of each vertex. Without costs, their distances are the costs.
  std::span<const double> points;
  bool on_globe = false;
  /// The points' coordinate system and their unit, such as "km". Either may be empty.
  std::string crs;
  std::string unit;
  /// A square matrix row by row, or one for each edge. Infinity and NaN stand for no edge.
  std::variant<std::monostate, std::span<const double>, std::span<const std::int64_t>> costs;
  /// For a list of edges: the two ends of each. None is a loop, or comes twice in one direction.
  std::optional<std::span<const std::int64_t>> ends;
  /// None, or one for each vertex. Only a root's may be empty.
  std::vector<std::string> demands;
  std::string demand_unit;
  /// A root, with its most feeders and its most load. An empty text sets no limit.
  std::vector<std::tuple<int, std::string, std::string>> limits;
  /// A root, with its own opening cost.
  std::vector<std::pair<int, std::string>> opening_costs;
};

/// Throws InputError.
RawInstance read_values(const Values& values, const ReadOptions& options);

}  // namespace cmst::io
