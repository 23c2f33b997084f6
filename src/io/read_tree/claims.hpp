#pragma once

#include <vector>

#include "io/read_tree/stated_tree.hpp"

namespace cmst::io {

/// Where a result contradicts itself, or the `cost` of its edges if that is known.
std::vector<Violation> judge_claims(const StatedTree& stated, std::optional<Cost> cost,
                                    const Dataset& dataset);

}  // namespace cmst::io
