#pragma once

#include <cstdint>
#include <functional>

#include "heuristic/landscape.hpp"
#include "model/random.hpp"
#include "model/tree.hpp"

namespace cmst::heuristic {

/// The minimum spanning tree if it fits. Otherwise a tree no dearer than that of Esau-Williams, and
/// where absent edges leave that method without one, what a short search finds: perhaps none.
/// Under rules, the first valid tree that annealing makes of that one or of a sweep. `stop` may end
/// a search early.
Tree first_tree(const Landscape& landscape, const std::function<bool()>& stop = {});

/// The first valid tree that annealing makes of a spanning tree, which may have absent edges and
/// break any rule. Only subtrees near a fault change. There may be none.
Tree mended_tree(const Landscape& landscape, const Parents& parent,
                 const std::function<bool()>& stop);

/// A sweep or the tree of Esau-Williams, at random: a start for annealing that may break any rule.
Parents rough_tree(const Landscape& landscape, Random& random);

/// For a plain problem: the first tree, then a neighbourhood search whose effort depends on the
/// instance's size alone. Polls `stop` often and returns its best once that is true. With absent
/// edges it may find none.
Tree starting_tree(const Problem& problem, std::uint64_t seed, const std::function<bool()>& stop);

}  // namespace cmst::heuristic
