#pragma once

#include <algorithm>
#include <memory>

#include "lp/columns/pool.hpp"

namespace cmst::lp {

/// The columns from which a tree under some node may still be made.
struct Domain {
  Formulation formulation = Formulation::kArcs;
  std::shared_ptr<const Arcs> arcs;
  /// For kPool. A subtree in it counts only if the arcs allow it.
  std::shared_ptr<const Pool> pool = nullptr;
  /// For kEnumeration: what the LP adds to the cost of a q-arb that is not elementary.
  double penalty = 0;

  bool allows(const Column& column) const {
    return std::ranges::all_of(column, [&](const Step& step) {
      const int a = arcs->find(step.tail, step.head);
      return a != Arcs::kAbsent && (!formulation.subtrees || (*arcs)[a].carries(step.level));
    });
  }
};

}  // namespace cmst::lp
