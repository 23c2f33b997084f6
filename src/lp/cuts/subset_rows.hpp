#pragma once

#include <span>
#include <vector>

#include "lp/base/effort.hpp"
#include "lp/base/row.hpp"
#include "lp/base/support.hpp"
#include "model/random.hpp"

namespace cmst::lp {

/// Violated subset-row cuts on three to five terminals, by the solution's elementary subtrees.
std::vector<RowPtr> separate_subset_rows(const Network& network, std::span<const Share> solution,
                                         bool on_pool, Random& random, Effort& effort);

}  // namespace cmst::lp
