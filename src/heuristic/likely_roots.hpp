#pragma once

#include "model/feeder_limits.hpp"
#include "model/random.hpp"

namespace cmst::heuristic {

/// The problem's limits on feeders. Where the rules charge for roots or limit their number, they
/// leave only roots that a good tree might open, and not the same ones at each call. The annealer
/// cannot choose those itself, since it gains nothing until a root has lost its last feeder.
FeederLimits limits_for_likely_roots(const Problem& problem, Random& random);

}  // namespace cmst::heuristic
