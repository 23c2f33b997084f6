#pragma once

#include <string>
#include <string_view>

#include "io/dataset.hpp"

namespace cmst::io {

/// A scaled number in the user's units, exactly: 12345 at two decimals is "123.45".
std::string format_cost(const Dataset& dataset, Cost cost);
std::string format_load(const Dataset& dataset, Load load);

/// (cost - lower bound) / cost, for a cost other than kNoTree.
double relative_gap(Cost cost, Cost lower_bound);

/// Why no tree exists, as a sentence in the user's labels and units.
std::string describe(const Dataset& dataset, const Obstacle& obstacle);

}  // namespace cmst::io
