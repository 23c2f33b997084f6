#pragma once

#include <string>

#include "io/dataset.hpp"
#include "model/tree.hpp"

namespace cmst::io {

/// A notice that names the edges of a tree that pass over or very near a third site. Empty if none
/// does, if the user has set a clearance, or if the costs are not distances.
std::string note_near_sites(const Dataset& dataset, const Tree& tree);

}  // namespace cmst::io
