#pragma once

#include "model/tree.hpp"

namespace cmst::lp {

/// The best of both trees. Their subtrees overlap in groups of terminals that each tree serves with
/// whole subtrees, so each group can take the cheaper of the two. Changes that ranks have made in
/// different places all survive that. Where they break a rule together, it is the cheaper tree.
Tree merge_trees(const Problem& problem, const Tree& first, const Tree& second);

}  // namespace cmst::lp
