#pragma once

#include "batch/plan.hpp"
#include "core/solver.hpp"

namespace cmst::cli {

/// `cmst batch`. Each run gets a process of its own, so that a crash costs only that run.
int run_batch(const batch::Request& request, const core::Caller& caller);

}  // namespace cmst::cli
