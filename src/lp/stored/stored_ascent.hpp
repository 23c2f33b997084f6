#pragma once

#include "lp/ascent/multipliers.hpp"
#include "lp/base/network.hpp"
#include "search/prefix.hpp"

namespace cmst::lp {

/// Whether the primer holds an ascent, and not a linear program.
bool holds_ascent(const search::WarmStart& primer);

search::WarmStart encode_ascent(const Multipliers& multipliers);

/// Throws InputError if the primer is not one of this network's.
Multipliers decode_ascent(const Network& network, const search::WarmStart& primer);

}  // namespace cmst::lp
