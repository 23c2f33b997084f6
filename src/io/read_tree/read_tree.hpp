#pragma once

#include <string>

#include "io/dataset.hpp"
#include "model/tree.hpp"

namespace cmst::io {

/// A tree from a file, held against an instance.
struct CheckedTree {
  /// Exists only if there is no violation.
  Tree tree;
  /// The first violation, as a sentence in the user's labels; empty for a valid tree.
  std::string violation;
};

/// Reads a result, GeoJSON, a windIO farm or a list of edges, each in either direction, and checks
/// it. Throws InputError if the file is none of these.
CheckedTree read_tree(const std::string& path, const Dataset& dataset);

/// As read_tree, for a file whose bytes are at hand.
CheckedTree parse_tree(const std::string& path, std::string bytes, const Dataset& dataset);

/// As read_tree, but a violation is an InputError too, and a cost that the file states is ignored.
Tree read_valid_tree(const std::string& path, const Dataset& dataset);

}  // namespace cmst::io
