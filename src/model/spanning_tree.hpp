#pragma once

#include <span>

#include "model/tree.hpp"

namespace cmst {

/// The cheapest tree if there were no capacity. Of equal edges it prefers the root's. A vertex that
/// no path joins to the root has the parent kNoVertex.
Parents minimum_spanning_tree(const Problem& problem);

/// The cheapest tree among those with the fewest edges between terminals of different groups. A
/// terminal's group is any number below the problem's size.
Parents minimum_spanning_tree(const Problem& problem, std::span<const int> group);

}  // namespace cmst
