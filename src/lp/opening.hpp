#pragma once

#include "lp/primal.hpp"

namespace cmst::lp {

/// A start that has no columns yet, with those from which its linear program converges quickly.
Start with_first_columns(const Network& network, Effort& effort, Random& random, Primal& primal,
                         Start start);

}  // namespace cmst::lp
