#pragma once

#include "model/tree.hpp"

namespace cmst {

/// The cheapest tree if there were no capacity. Of equal edges it prefers the root's. A vertex that
/// no path joins to the root has the parent kNoVertex.
Parents minimum_spanning_tree(const Problem& problem);

}  // namespace cmst
