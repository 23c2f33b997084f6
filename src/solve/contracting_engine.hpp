#pragma once

#include <functional>
#include <memory>

#include "model/contraction.hpp"
#include "search/engine.hpp"

namespace cmst {

using EngineMaker = std::function<std::unique_ptr<search::Engine>(const Contraction&)>;

/// Solves a problem with several roots and no rule by an engine for its contraction, which has the
/// same optimum. The host sees only trees of the problem itself.
std::unique_ptr<search::Engine> make_contracting_engine(const Problem& problem,
                                                        const EngineMaker& make_inner);

}  // namespace cmst
