#pragma once

#include "model/tree.hpp"

namespace cmst::lp {

/// A lower bound that needs no LP, for a problem that has passed find_infeasibility.
Cost quick_bound(const Problem& problem);
/// The same, for a caller who has a plain problem and its minimum spanning tree.
Cost quick_bound(const Problem& problem, const Parents& spanning_tree);
/// For a plain problem: at most the sum, over the subtrees of any tree, of the shortest way from
/// the root to the subtree's farthest terminal.
Cost radial_bound(const Problem& problem);

}  // namespace cmst::lp
