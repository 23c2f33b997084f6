#pragma once

// An instance as it was read, for other programs. In each format the vertices are numbered from 1:
// the roots first, and then the terminals in the order of their file.

#include <string>

#include "io/dataset.hpp"

namespace cmst::io {

/// In the format that the path's extension names: .vrp, .lp or .mps. Throws InputError for another
/// extension, or for a rule or a size that the format cannot hold.
std::string export_instance(const std::string& path, const Dataset& dataset);

}  // namespace cmst::io
