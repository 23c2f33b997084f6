#pragma once

#include <vector>

#include "io/branches.hpp"

namespace cmst::io {

/// For each vertex, the derivative of the tree's unrounded cost by each of its coordinates(), with
/// the tree and the bends of its routes fixed. Empty without a tree, or if the costs are not
/// lengths that were measured between the sites.
std::vector<Point> cost_gradient(const Dataset& dataset, const std::vector<Branch>& branches);

}  // namespace cmst::io
