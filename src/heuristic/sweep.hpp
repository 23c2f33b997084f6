#pragma once

#include "heuristic/landscape.hpp"
#include "model/random.hpp"

namespace cmst::heuristic {

/// A spanning tree of full subtrees that lie like sectors around their roots, from a random bearing
/// on. Each root gets the terminals nearest to it, as far as the rules let it. With equal
/// demands that takes the fewest feeders, and subtrees seldom cross. Where full sectors would break
/// a limit on feeders, the demands are packed first. The tree may still break any constraint.
/// If the vertices have no places, a walk around the spanning tree gives the order.
Parents sweep(const Landscape& landscape, Random& random);

}  // namespace cmst::heuristic
