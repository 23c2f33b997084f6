#pragma once

// The search with detours has three parts, which take turns.
//
// - The *relaxed search* is an exact one without the rules about places. Its prefixes are this
//   engine's. It prunes with the best relaxed tree, which need not be a layout; so no bound is
//   above that tree's cost, which the host sees to. No layout costs less than the same tree does
//   there, so the bound holds for all layouts, however they bend.
// - The *unbent search* is the one without detours, on one worker. It ends once it has shown that
//   it cannot beat the best layout.
// - A Polisher makes layouts from the trees of both.
//
// The last two prove nothing. One further prefix stands for what they have left to do.

#include <cstdint>
#include <functional>
#include <memory>

#include "search/engine.hpp"
#include "search/parameters.hpp"

namespace cmst::detours {

/// Makes an engine for a problem without detours.
using InnerMaker = std::function<std::unique_ptr<search::Engine>(const Problem&)>;

/// The problem allows detours, and must outlive the engine.
std::unique_ptr<search::Engine> make_engine(const Problem& problem, InnerMaker make_inner,
                                            const search::Parameters& parameters,
                                            std::uint64_t seed);

}  // namespace cmst::detours
