#pragma once

// What comes from a second file, and so perhaps in another coordinate system or unit than the
// sites. Both functions expect settled coordinates of the sites, and throw InputError.

#include "io/read/base/raw_instance.hpp"

namespace cmst::io {

/// Moves the corners of the zones into the coordinates in which the sites are measured.
void settle_zones(const Source& source, const ReadOptions& options, RawInstance& raw);

/// Makes the sites of `raw.root_sites`, if there are any, the roots of the instance.
void add_roots(const Source& source, const ReadOptions& options, RawInstance& raw);

}  // namespace cmst::io
