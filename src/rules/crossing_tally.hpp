#pragma once

#include <memory>

#include "geometry/routes.hpp"
#include "model/rule.hpp"

namespace cmst::rules {

/// Counts the pairs of links that cross. The routes must outlive it.
std::unique_ptr<Tally> crossing_tally(const geometry::Routes& routes);

}  // namespace cmst::rules
