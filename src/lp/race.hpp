#pragma once

#include <memory>
#include <vector>

#include "lp/ascent/ascent.hpp"
#include "search/engine.hpp"

namespace cmst::lp {

struct Workspace;

// Engines in which branch-and-cut and branch-cut-and-price take turns, for as long as the search
// lasts. Call these inside a step.

/// For a new search. Without an ascent, its bound is 0 and the pointer null.
std::unique_ptr<search::Engine> start_race(Workspace& shared, const search::Prefix& whole,
                                           Cost ascent_bound, Ascent* ascent);
/// For this worker's prefixes of a saved search. The side that the warm start belongs to leads.
std::unique_ptr<search::Engine> resume_race(Workspace& shared, std::vector<search::Prefix> open);

}  // namespace cmst::lp
