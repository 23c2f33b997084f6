#pragma once

#include <memory>

#include "lp/base/settings.hpp"
#include "search/engine.hpp"

namespace cmst::rings {

/// Branch-cut-and-price for a problem with rings, all of whose rules can restate themselves for
/// those. The problem must outlive the engine.
std::unique_ptr<search::Engine> make_engine(const Problem& problem, const lp::Settings& settings);

}  // namespace cmst::rings
