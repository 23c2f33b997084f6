#pragma once

#include <functional>

#include "model/tree.hpp"

namespace cmst::test {

/// An optimal tree of a plain problem, or none, by dynamic programming over subsets. For up to
/// about 15 terminals.
Tree subset_optimum(const Problem& problem);

/// An optimal tree of any problem, or none, by trying every tree whose part is not already too
/// dear or against the rules. It asks the Judge, and none of the solver's checks. For up to about 8
/// terminals.
Tree ruled_optimum(const Problem& problem);

/// Visits every feasible tree by trying all choices of parents. For up to about 6 terminals.
void for_each_tree(const Problem& problem,
                   const std::function<void(const Parents&, const Verdict&)>& visit);

}  // namespace cmst::test
