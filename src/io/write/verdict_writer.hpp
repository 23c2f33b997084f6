#pragma once

#include <string>

#include "io/read_tree/read_tree.hpp"

namespace cmst::io {

// What `verify` prints. Each ends in a newline.

/// "valid: ...", or a line "not valid: ..." for each of the first violations. Without the notices.
std::string verdict_to_text(const Dataset& dataset, const CheckedTree& checked);
/// With every violation, the priced edges, and the notices of the dataset and the check.
std::string verdict_to_json(const Dataset& dataset, const CheckedTree& checked);

}  // namespace cmst::io
