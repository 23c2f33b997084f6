#pragma once

#include <vector>

#include "geometry/point.hpp"

namespace cmst::test {

/// Whether cables are free of crossings, by trying every order of the cables in every trench. It
/// shares no code with src/geometry. Coordinates are small whole numbers.
bool separable(const std::vector<std::vector<geometry::Point>>& cables);

}  // namespace cmst::test
