#pragma once

#include "heuristic/landscape.hpp"
#include "lp/ascent/multipliers.hpp"
#include "lp/base/effort.hpp"
#include "model/random.hpp"

namespace cmst::lp {

/// Makes a tree from the multipliers of an ascent over locally canonical q-arbs, and offers it.
///
/// Most of those q-arbs are real subtrees. The dive keeps the ones that the steps find most often,
/// and climbs on over the other terminals, again and again. The last terminals are scattered, so
/// the result is dear. But its subtrees lie where the relaxation wants them, which annealing alone
/// does not find among a thousand terminals, and a short run of annealing repairs the rest.
void dive_from_ascent(const Network& network, const heuristic::Landscape& landscape, Effort& effort,
                      Random& random, Multipliers multipliers);

}  // namespace cmst::lp
