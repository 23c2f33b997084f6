#pragma once

#include <cstdint>

#include "model/problem.hpp"

namespace cmst::test {

/// A seeded instance of `min_terminals` to `max_terminals`. The seeds mix ties, zero costs, zero
/// and uneven demands, absent edges, infeasible cases, Q = 1, Q above the total demand, and costs
/// near 10^12. No demand is above the capacity.
Problem small_problem(std::uint64_t seed, int max_terminals, int min_terminals = 1);

/// Seeded points in a square with the root at a corner, and demands from 1 to `max_demand`.
Problem corner_problem(std::uint64_t seed, int terminals, Load capacity, Load max_demand = 1);

/// Seeded sites with demands from 1 to 3. The seeds mix every metric, extents from a hair to the
/// globe, clusters, lines, lattices and duplicates.
Problem sites_problem(std::uint64_t seed, int terminals, Load capacity);

/// The same problem as a matrix, or as an edge list.
Problem as_matrix(const Problem& problem);
Problem as_edge_list(const Problem& problem);

}  // namespace cmst::test
