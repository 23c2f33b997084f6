#pragma once

#include "io/read/base/raw_instance.hpp"

namespace cmst::io {

/// Decides what the sites' x and y mean, from all that speaks of it: the options, the file's system
/// and units, its leftovers, degrees beside x and y, and at last the look of the numbers. Moves the
/// sites to the globe if they belong there, and the zones to where the sites are. Throws InputError
/// where two statements disagree, or none settles a doubt.
void settle_coordinates(const Source& source, const ReadOptions& options, RawInstance& raw);

}  // namespace cmst::io
