#pragma once

#include "io/read/base/raw_instance.hpp"

namespace cmst::io {

/// Adds a notice if the sites all coincide, if their degrees look like radians, or if some lie
/// absurdly far from the rest, as a missing position, a lost decimal point or a second map zone
/// would put them.
void notice_implausible_sites(RawInstance& raw);

}  // namespace cmst::io
