#pragma once

#include <memory>

#include "lp/ascent/ascent.hpp"
#include "search/engine.hpp"

namespace cmst::lp {

struct Workspace;

/// An engine that lets branch-and-cut and branch-cut-and-price take turns on the whole search tree
/// until the RacePolicy names a winner, and then is that winner. Call it inside a step. Without
/// an ascent, its bound is 0 and the pointer null.
std::unique_ptr<search::Engine> make_race(Workspace& shared, const search::Prefix& whole,
                                          Cost ascent_bound, std::unique_ptr<Ascent> ascent);

}  // namespace cmst::lp
