#pragma once

#include "geometry/routes.hpp"
#include "model/problem.hpp"

namespace cmst::rules {

/// Rule::find_limits for the rule against crossings.
void find_crossing_limits(const geometry::Routes& routes, const Problem& problem,
                          std::span<const Use> uses, double margin, std::vector<Limit>& limits);

}  // namespace cmst::rules
