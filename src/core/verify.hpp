#pragma once

#include <string>

#include "core/build.hpp"
#include "core/result.hpp"

namespace cmst::core {

/// Checks the tree in a file: anything that io::read_tree reads, or the best tree of a checkpoint.
/// Throws InputError if the file holds no tree.
io::CheckedTree check_tree_file(const std::string& path, const io::Dataset& dataset,
                                const io::TreeOptions& options);

/// Writes a checked tree to the specification's outputs, or says why it cannot. `path` is the
/// tree's file, or empty. Throws InputError for an output that must not be written.
void write_checked_tree(const Specification& specification, const DatasetPtr& dataset,
                        const std::string& path, const io::CheckedTree& checked,
                        const Notify& tell);

}  // namespace cmst::core
