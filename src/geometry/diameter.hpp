#pragma once

#include <utility>
#include <vector>

#include "geometry/point.hpp"

namespace cmst::geometry {

double squared_distance(const Position& a, const Position& b);

/// The places in the list of two positions that are farthest apart, the lower first.
std::pair<int, int> farthest_pair(const std::vector<Position>& positions);

}  // namespace cmst::geometry
