#pragma once

#include "model/tree.hpp"

namespace cmst::lp {

/// A lower bound that needs no LP, for a problem that has passed find_infeasibility.
Cost quick_bound(const Problem& problem);
/// The same, for a caller who has a plain problem and its minimum spanning tree.
Cost quick_bound(const Problem& problem, const Parents& spanning_tree);

}  // namespace cmst::lp
