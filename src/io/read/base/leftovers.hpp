#pragma once

// Nothing that matters is dropped: what the readers did not use is searched here for the words of
// coordinate systems, units, roots and loads. A hit is used if it fits the sites, and stops the run
// with a question if it speaks against them. All throw InputError.

#include "io/read/base/raw_instance.hpp"

namespace cmst::io {

/// What the sites' coordinates are known to be.
enum class Stated { kNone, kLengths, kDegrees };

/// The system that the leftovers name and that fits the points, if any.
CoordinateSystem system_in_leftovers(const Source& source, const std::vector<Point>& points,
                                     Stated stated, RawInstance& raw);

/// Sets the unit of the lengths, if the leftovers name one, and says whether they do.
bool take_unit_from_leftovers(RawInstance& raw);

/// Whether a cell such as "cancelled" or "no" says that its site is not to be served.
bool says_inactive(std::string_view cell);

/// Looks for roots and demands that were passed over, rows that may be no sites, and rival
/// positions. Lists the guesses about them.
void doubt_roots_and_loads(const Source& source, const ReadOptions& options, RawInstance& raw);

}  // namespace cmst::io
