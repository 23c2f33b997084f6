#pragma once

#include "lp/ascent/ascent.hpp"
#include "lp/primal/tree_finder.hpp"

namespace cmst::lp {

/// A start that has no columns yet, with those from which its LP converges quickly.
Start with_first_columns(const Network& network, const TreeFinder& finder, Start start);

/// A start on all arcs, with no column.
Start on_arcs(const Network& network);

/// A start on q-arbs over these arcs, with columns from the ascent unless that is null.
Start on_qarbs(const Network& network, std::shared_ptr<const Arcs> arcs, Ascent* ascent);

}  // namespace cmst::lp
