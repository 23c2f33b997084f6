#pragma once

// What can be run on an instance at all.

#include "lp/base/network.hpp"

namespace cmst::lp {

/// Whether the subtrees' tables fit memory and time.
bool tables_fit(const Network& network);

/// Whether a linear program can hold all usable arcs.
bool arcs_fit(const Network& network);

}  // namespace cmst::lp
