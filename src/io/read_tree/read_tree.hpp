#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/dataset.hpp"
#include "model/tree.hpp"

namespace cmst::io {

struct TreeOptions {
  /// Whether the cable types and routes that the file states count, in place of the cheapest types
  /// and the shortest routes.
  bool as_drawn = false;
  /// How to read bare rows of vertices: "edges", "parents" or "groups". Empty tells it from the
  /// rows.
  std::string format = {};
};

struct Violation {
  /// A word for programs, such as "cycle" or "capacity", or the name of the rule.
  std::string kind;
  /// A sentence in the user's labels and units.
  std::string text;
  /// The vertices that the sentence names.
  std::vector<Vertex> vertices = {};
};

/// An edge as it was priced. It points away from its root, if it is connected to one.
struct PricedEdge {
  Vertex parent;
  Vertex child;
  /// The demand of the child and all below it; 0 if the edge is not connected to a root.
  Load load = 0;
  /// kNoEdge if the instance lacks the edge.
  Cost cost = kNoEdge;
  /// Set if has_lengths().
  double length = 0;
  /// One of the dataset's, or null.
  const Cable* cable = nullptr;
  /// Whether it joins the last terminal of a ring, its child, back to the root.
  bool closing = false;
};

/// The verdict on a tree from elsewhere.
struct CheckedTree {
  /// All that is wrong with it.
  std::vector<Violation> violations;
  /// What the reader assumed, and where the file's cables and routes are not those that were
  /// priced.
  std::vector<std::string> notices;
  std::vector<PricedEdge> edges;
  /// The sum over the edges, if they join all terminals to the roots. They may break a limit.
  std::optional<Cost> cost;
  /// The tree with the cheapest cables and the shortest routes. It exists if there is no violation,
  /// unless only the drawn routes keep the rules. Where detours are allowed, it has the drawn
  /// routes.
  Tree tree;
  bool as_drawn = false;

  bool valid() const { return violations.empty(); }
};

/// Reads and checks a result, GeoJSON, a windIO farm, a list of edges in either direction, an array
/// of parents, or groups of terminals. Throws InputError if the file is none of these.
CheckedTree read_tree(const std::string& path, const Dataset& dataset,
                      const TreeOptions& options = {});

/// As read_tree, for a file whose bytes are at hand.
CheckedTree parse_tree(const std::string& path, std::string bytes, const Dataset& dataset,
                       const TreeOptions& options = {});

/// Checks a tree in the problem's own numbers, such as a checkpoint's. A root has kNoVertex.
CheckedTree check_parents(const Parents& parent, const Dataset& dataset);

/// The same with its detours, if the dataset allows those and they are valid there.
CheckedTree check_saved_tree(const Tree& tree, const Dataset& dataset);

/// The tree, or else an InputError that names `path` and the first violation.
Tree require_valid(const std::string& path, CheckedTree checked);

/// A tree to start from: a violation is an InputError, and what the file says of its cost, bound,
/// cables and, without detours, routes is ignored. `format` is that of TreeOptions.
Tree read_valid_tree(const std::string& path, const Dataset& dataset,
                     const std::string& format = {});

}  // namespace cmst::io
