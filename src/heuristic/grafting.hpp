#pragma once

#include "model/problem.hpp"

namespace cmst::heuristic {

/// The spanning tree with all kept links, and with as many of its own edges as close no cycle. It
/// may break any other rule.
Parents with_kept_links(const Problem& problem, Parents parent);

}  // namespace cmst::heuristic
