#pragma once

#include <memory>

#include "lp/settings.hpp"
#include "search/engine.hpp"

namespace cmst::lp {

/// Why kPrice cannot solve the problem; null if it can.
const char* why_price_refuses(const Problem& problem);

/// The problem must outlive the engine.
std::unique_ptr<search::Engine> make_engine(const Problem& problem, const Settings& settings);

}  // namespace cmst::lp
