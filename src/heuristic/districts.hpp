#pragma once

#include <vector>

#include "heuristic/bearings.hpp"
#include "model/feeder_limits.hpp"

namespace cmst::heuristic {

/// The terminals that one root is to serve, and how many feeders it may take for them.
struct District {
  std::vector<Vertex> terminals;
  Load feeders;
};

/// One for each root. A terminal goes to the root with the least sum of way and handicap, and a
/// root gets a handicap only where it would have too much load. So a district holds the route from
/// each of its terminals to its root, and routes of different districts do not cross.
///
/// If `evenly`, there are the fewest feeders and all are about equally full, which helps where they
/// have a least load or are hard to pack. With unequal demands a district may have too much.
std::vector<District> divide_among_roots(const Problem& problem, const Bearings& bearings,
                                         FeederLimits limits, bool evenly);

}  // namespace cmst::heuristic
