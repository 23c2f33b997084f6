#pragma once

// What can be run on an instance at all.

#include "lp/base/network.hpp"
#include "lp/base/settings.hpp"
#include "lp/root/memory_plan.hpp"

namespace cmst::lp {

/// Whether the dynamic program fits memory and time.
bool dynamic_program_fits(const Network& network, const MemoryPlan& memory);

/// Whether an LP can hold all usable arcs.
bool arcs_fit(const Network& network, const MemoryPlan& memory);

/// What the root node's LP begins with: kCut, kPrice, or kAuto for a race of both.
Method first_method(const Network& network, const MemoryPlan& memory, Method wanted);

}  // namespace cmst::lp
