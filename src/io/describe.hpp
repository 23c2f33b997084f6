#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "io/dataset.hpp"

namespace cmst::io {

/// A scaled number in the user's units, exactly: 12345 at two decimals is "123.45".
std::string format_cost(const Dataset& dataset, Cost cost);
std::string format_load(const Dataset& dataset, Load load);

/// The unit of lengths, of costs and of `points`, such as "m" or "EUR"; empty if it is not known.
std::string length_unit(const Dataset& dataset);
std::string cost_unit(const Dataset& dataset);
std::string map_unit(const Dataset& dataset);

/// (cost - lower bound) / cost, for a cost other than kNoTree.
double relative_gap(Cost cost, Cost lower_bound);

/// A rule's sentence, in the user's labels and units.
std::string describe(const Dataset& dataset, const Finding& finding);

/// "the root 'A'", or "a root" if there are several.
std::string name_roots(const Dataset& dataset);

/// The name of the rule that forbids an edge of the instance's file, or finds it too long, and how,
/// to follow "the edge". Both are empty if there is none. The length is by default its route's.
std::pair<std::string, std::string> breach_of_edge_terms(
    const Dataset& dataset, Vertex u, Vertex v, std::optional<double> length = std::nullopt);

/// Why an edge of the instance's file is none under the rules, to follow "the edge"; empty if the
/// rules are not the cause.
std::string why_barred(const Dataset& dataset, Vertex u, Vertex v);

/// Why no tree exists, as a sentence in the user's labels and units.
std::string describe(const Dataset& dataset, const Infeasibility& cause);

/// Such as "2 ranks", or "2 ranks of 8 threads".
std::string describe_cores(int ranks, int threads);

}  // namespace cmst::io
