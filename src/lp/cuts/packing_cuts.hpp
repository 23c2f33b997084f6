#pragma once

#include <vector>

#include "lp/base/effort.hpp"
#include "lp/base/row.hpp"
#include "lp/base/support.hpp"

namespace cmst::lp {

/// Extended cuts on given sets, each with the fraction that the solution violates most.
///
/// Where a cable's price jumps with its load, the LP feeds a whole village through fractions of
/// feeders with the cheapest loads. No whole numbers of those add up to the village's weight, and
/// the right fraction shows it. Growing sets for a few fixed fractions finds neither.
std::vector<RowPtr> separate_packing_cuts(const Network& network, const Support& support,
                                          const std::vector<std::vector<Vertex>>& sets,
                                          Effort& effort);

}  // namespace cmst::lp
