#pragma once

#include <span>

#include "io/read/base/raw_instance.hpp"

namespace cmst::io {

/// Removes floating-point noise from the demands, the capacity, the roots' limits and the cables.
/// Then converts limits and cables to the unit of the demands, and prices to that of the lengths.
/// Throws InputError where two stated units cannot be converted.
void settle_amounts(const Source& source, const RuleOptions& rules, RawInstance& raw);

/// Converts limits under this heading to the unit of the demands of `raw`, and tells `said` what it
/// did or assumed. Throws InputError as above.
void convert_to_demands(std::span<Decimal* const> limits, const Heading& heading,
                        const RawInstance& raw, RawInstance& said);

/// Adds a notice if equal demands miss the capacity by a hair, as three of 0.6666667 miss 2.
void notice_near_miss(Dataset& dataset);

}  // namespace cmst::io
