#pragma once

#include "model/problem.hpp"

namespace cmst::lp {

/// A lower bound that needs no linear program, for a problem without obstacles.
Cost quick_bound(const Problem& problem);

}  // namespace cmst::lp
