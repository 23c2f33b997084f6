#pragma once

#include <memory>

#include "lp/base/settings.hpp"
#include "search/engine.hpp"

namespace cmst::rings {

/// Branch-cut-and-price for a problem with rings, all of whose rules can restate themselves for
/// those. The problem must outlive the engine.
std::unique_ptr<search::Engine> make_engine(const Problem& problem, const lp::Settings& settings);

/// A layout that is built greedily, if that one obeys all rules.
Tree first_layout(const Problem& problem);

}  // namespace cmst::rings
