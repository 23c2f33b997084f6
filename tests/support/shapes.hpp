#pragma once

#include <cstdint>

#include "model/problem.hpp"

namespace cmst::test {

/// A problem of a shape that users bring, as in benchmarks/harness/shapes.py. Any 300 seeds in a
/// row go through all its geometries, kinds of demand and sizes of subtree.
Problem shaped_problem(std::uint64_t seed, int terminals);

}  // namespace cmst::test
