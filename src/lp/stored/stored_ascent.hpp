#pragma once

#include "lp/ascent/multipliers.hpp"
#include "lp/base/network.hpp"
#include "search/prefix.hpp"

namespace cmst::lp {

/// Whether the warm start holds an ascent, and not an LP.
bool holds_ascent(const search::WarmStart& warm_start);

search::WarmStart encode_ascent(const Network& network, const Multipliers& multipliers);

/// Throws InputError if the warm start is not one of this network's.
Multipliers decode_ascent(const Network& network, const search::WarmStart& warm_start);

}  // namespace cmst::lp
