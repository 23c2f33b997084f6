#pragma once

#include "lp/primal/tree_finder.hpp"

namespace cmst::lp {

/// A start that has no columns yet, with those from which its linear program converges quickly.
Start with_first_columns(const Network& network, Effort& effort, Random& random, TreeFinder& finder,
                         Start start);

}  // namespace cmst::lp
