#pragma once

// The rules that bear on single edges, from the user's units to the problem's: fixed costs, limits
// on length, and links. Each function throws InputError.

#include <vector>

#include "io/read/base/raw_instance.hpp"
#include "model/edge_terms.hpp"

namespace cmst::io {

/// The decimals that hold every fixed cost, and with `lengths_are_costs` the extra length too. A
/// number with very many, such as a third, is left to be rounded.
int decimals_of_fixed_costs(const RawInstance& raw, const RuleOptions& asked,
                            bool lengths_are_costs);

/// Whether an edge is repriced, removed or kept.
bool amends_edges(const RawInstance& raw, const RuleOptions& asked);

/// For a dataset whose costs have their final decimals.
EdgeTerms edge_terms_of(const RawInstance& raw, const RuleOptions& asked, Dataset& dataset);

/// An amount on the scale of the dataset's costs, with a notice if it had to be rounded. `what`
/// names it, as in "the opening cost of 'A'".
Cost fixed_cost(Decimal amount, const std::string& what, Dataset& dataset);

}  // namespace cmst::io
