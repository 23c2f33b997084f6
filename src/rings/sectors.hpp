#pragma once

#include <vector>

#include "rings/instance.hpp"

namespace cmst::rings {

/// Rings that lie around each root like the slices of a cake, for an instance whose cables may not
/// cross. They keep the limit on a ring's load, and heed no other rule.
std::vector<Ring> sector_rings(const Instance& instance);

}  // namespace cmst::rings
