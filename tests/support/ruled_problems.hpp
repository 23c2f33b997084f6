#pragma once

#include <cstdint>

#include "model/problem.hpp"

namespace cmst::test {

/// A seeded instance that is not plain: one to three roots and a random mix of all rules, on a
/// small grid with collinear and coincident points. The seeds mix absent edges, zero and fine
/// demands, and limits that are loose, tight and impossible. No demand is above the capacity.
Problem ruled_problem(std::uint64_t seed, int max_terminals, int min_terminals = 1);

/// Such an instance with at least one rule that does not only limit from above: kept links, least
/// or balanced loads, opening costs, or a most number of roots.
Problem widely_ruled_problem(std::uint64_t seed, int max_terminals);

/// Unit demands on a coarse grid with walls, under the rule against crossings alone. Most cables
/// touch a site or another cable.
Problem crowded_layout(std::uint64_t seed, int terminals);

}  // namespace cmst::test
