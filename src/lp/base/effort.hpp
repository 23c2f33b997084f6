#pragma once

#include "search/effort.hpp"

namespace cmst::lp {

using search::Effort, search::InPhase, search::kWorkPerSecond, search::Parameters, search::Phase,
    search::WorkLimit;

}  // namespace cmst::lp
