#pragma once

#include "io/read/base/raw_instance.hpp"

namespace cmst::io {

/// Settles what a full matrix means by its zeros and its absent entries, which may be an unfilled
/// triangle or absent edges. Throws InputError where only the user can say.
void settle_gaps(const Source& source, const ReadOptions& options, RawInstance& raw);

/// Whether a full matrix is mostly symmetric. Any square of numbers parses as one, so a reader that
/// has no other evidence asks this.
bool is_mostly_symmetric(const CostMatrix& matrix, int size);

}  // namespace cmst::io
