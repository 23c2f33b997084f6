#pragma once

#include <vector>

#include "lp/base/effort.hpp"
#include "lp/base/row.hpp"
#include "lp/cuts/growing_set.hpp"
#include "model/random.hpp"

namespace cmst::lp {

/// The sparser way to write a limit on the set's in-degree.
Form sparser_form(const Network& network, Formulation formulation, const std::vector<Vertex>& set);

/// Violated capacity cuts, with multistar cuts for arcs or extended cuts for subtrees: the best
/// few, and not too alike. Beside subset rows, which gain more, it looks for fewer.
std::vector<RowPtr> separate_set_cuts(const Network& network, Formulation formulation,
                                      bool beside_subset_rows, const Support& support,
                                      Random& random, Effort& effort);

/// The same for sets that hold a root whose load is limited. A root's *district* is all that it
/// serves, and these cuts say that a set too large for one district needs arcs from outside.
std::vector<RowPtr> separate_district_cuts(const Network& network, Formulation formulation,
                                           std::span<const Share> solution, Random& random,
                                           Effort& effort);

/// The sorted sets, of a few subtrees' size at most, of violated cuts with this left side: capacity
/// cuts for the numerator 1, else extended cuts with the top level as denominator. The best, and
/// few through one terminal. It takes time linear in the terminals.
std::vector<std::vector<Vertex>> small_violated_sets(const Network& network, const Support& support,
                                                     const SetWeights& weights, int numerator,
                                                     Random& random, Effort& effort);

}  // namespace cmst::lp
