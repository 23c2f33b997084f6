#pragma once

#include <vector>

#include "heuristic/forest.hpp"

namespace cmst::heuristic {

/// Esau and Williams's savings method over all edges: keeps joining the two groups that fit
/// together and save the most by sharing a root edge. The `favoured` links are made first, in
/// order, where they fit.
Grouping esau_williams(const Landscape& landscape, const std::vector<Link>& favoured = {});

}  // namespace cmst::heuristic
