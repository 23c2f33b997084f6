#pragma once

#include <memory>

#include "lp/base/settings.hpp"
#include "search/engine.hpp"

namespace cmst::lp {

/// The problem must outlive the engine.
std::unique_ptr<search::Engine> make_engine(const Problem& problem, const Settings& settings);

}  // namespace cmst::lp
