#pragma once

#include <vector>

#include "lp/base/effort.hpp"
#include "lp/base/row.hpp"
#include "lp/base/support.hpp"
#include "model/random.hpp"

namespace cmst::lp {

/// The sparser way to write a limit on the set's in-degree.
Form sparser_form(const Network& network, Formulation formulation, const std::vector<Vertex>& set);

/// Violated capacity cuts, with multistar cuts for arcs or extended cuts for subtrees: the best
/// few, and not too alike.
std::vector<RowPtr> separate_set_cuts(const Network& network, Formulation formulation,
                                      const Support& support, Random& random, Effort& effort);

}  // namespace cmst::lp
