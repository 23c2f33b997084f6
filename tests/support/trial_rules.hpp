// Rules that exist only to try the whole width of the Rule interface on the engines.

#pragma once

#include <cstdint>

#include "model/problem.hpp"

namespace cmst::test {

/// A problem of ruled_problem with some of: an edge that must be kept, a least load for each
/// subtree, and a cost for each root that has a feeder.
Problem widely_ruled_problem(std::uint64_t seed, int max_terminals);

}  // namespace cmst::test
