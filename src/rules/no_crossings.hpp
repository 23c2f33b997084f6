#pragma once

#include <vector>

#include "model/rule.hpp"

namespace cmst::rules {

/// Says that these links cross, or that a sole one crosses itself.
Finding crossing_of(const std::vector<Link>& links);

}  // namespace cmst::rules
