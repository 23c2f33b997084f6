#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "model/problem.hpp"

namespace cmst::partition {

/// An edge with u < v.
struct Edge {
  Vertex u;
  Vertex v;

  bool operator==(const Edge&) const = default;
};

/// The order of the stages: by cost, then by u, then by v. So root edges come first among equals.
bool precedes(const Problem& problem, Edge first, Edge second);

/// The way from the root node to a node whose bound is still to be evaluated.
///
/// The last edge named is the last one decided. Every edge before it that is not in `joins` was
/// split or offered no choice, so a path is never longer than a tree.
struct Path {
  /// In the order of the stages, root edges included.
  std::vector<Edge> joins;
  /// Set if the last decision was a split.
  std::optional<Edge> split;
};

/// The code of search::Prefix::decisions, fixed for ever: u * problem.size() + v for each join,
/// and then the same number negated for the split, if there is one.
std::vector<std::int32_t> encode(const Problem& problem, const Path& path);

/// Throws InputError unless the code names edges of this problem, in order, and its joins make
/// groups without a cycle, within the capacity and with at most one root edge each.
Path decode(const Problem& problem, const std::vector<std::int32_t>& code);

}  // namespace cmst::partition
