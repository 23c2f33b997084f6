#pragma once

// From a datasheet's amperes, volts and ohms to the loads and prices that the solver knows. Both
// functions throw InputError.

#include "io/read/base/raw_instance.hpp"

namespace cmst::io {

/// Turns ratings in amperes, MVA or MW into the most demand that each type carries, and settles
/// `raw.watts`. Returns false, and leaves the capacities alone, if they are loads already.
bool rate_cables(const Source& source, const RuleOptions& rules, RawInstance& raw);

/// A type of cable on the scales of a dataset that has its loads and its unit of length.
Cable scaled_cable(const StatedCable& stated, const RawInstance& raw, const RuleOptions& rules,
                   const Dataset& dataset);

}  // namespace cmst::io
