#pragma once

#include <vector>

#include "lp/subsets/subtree_table.hpp"

namespace cmst::lp {

/// A solution of the dual of the LP that covers the terminals with the table's subtrees, within the
/// limits on feeders. All numbers are whole, in costs times `scale`, and for each subtree exactly
///
///   its cost >= its set's `at_root` + its root's `per_feeder` + `per_any_feeder`.
struct Prizes {
  /// The table is that of all terminals and roots. `scale` times the dearest tree is at most 2^50.
  Prizes(const SmallGraph& graph, const SubtreeTable& table, Cost scale, Effort& effort);

  SetSums plain;
  /// The plain prizes, less a toll on each demand where the root's load is limited.
  std::vector<SetSums> at_root;
  /// These have any sign.
  std::vector<Cost> per_feeder;
  Cost per_any_feeder = 0;
  /// By root: in a valid tree, its `per_feeder`s less its tolls add up to at least this.
  std::vector<Cost> least_at_root;
};

}  // namespace cmst::lp
