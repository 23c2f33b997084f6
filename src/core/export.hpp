#pragma once

#include "core/specification.hpp"
#include "io/dataset.hpp"

namespace cmst::core {

/// Writes the instance to each output, as .vrp, .lp or .mps. Throws InputError, and then has
/// written nothing.
void export_instance(Specification specification, const io::Dataset& dataset);

}  // namespace cmst::core
