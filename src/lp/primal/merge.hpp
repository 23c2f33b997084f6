#pragma once

#include <vector>

#include "model/tree.hpp"

namespace cmst::lp {

/// The demand of each vertex of a valid tree with all below it, without the time of a check.
std::vector<Load> loads_in(const Problem& problem, const Parents& parent);

/// The best of both trees. Their subtrees overlap in groups of terminals that each tree serves with
/// whole subtrees, so each group can take the cheaper of the two. Changes that ranks have made in
/// different places all survive that. Where they break a rule together, it is the cheaper tree.
Tree merge_trees(const Problem& problem, const Tree& first, const Tree& second);

}  // namespace cmst::lp
