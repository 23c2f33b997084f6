#pragma once

#include <memory>

#include "lp/base/effort.hpp"
#include "lp/columns/pool.hpp"

namespace cmst::lp {

/// Every canonical subtree that a tree of at most `count` subtrees can have, whatever it costs;
/// null if there are too many. The others hold at most their capacity, so each must take the rest
/// of the demand. Where that leaves almost no room, few sets of terminals add up to it, which
/// neither the dynamic program nor any cut can see.
std::shared_ptr<Pool> full_subtrees(const Network& network, Load count, Effort& effort);

}  // namespace cmst::lp
