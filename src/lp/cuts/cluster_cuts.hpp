#pragma once

#include <vector>

#include "lp/base/effort.hpp"
#include "lp/base/row.hpp"
#include "lp/base/support.hpp"

namespace cmst::lp {

/// Capacity cuts on the sets that the instance's shape suggests: the clusters that Kruskal's method
/// forms, the branches of the minimum spanning tree, and the terminals farthest from the root.
/// A village or the far end of a road is such a set, and growing one along a solution's edges does
/// not find it while the solution falls apart inside.
class ClusterCuts {
 public:
  explicit ClusterCuts(const Network& network);

  /// The sets of the most violated ones, but none that is nearly another with the same right side.
  std::vector<std::vector<Vertex>> violated(const Support& support, Effort& effort) const;
  /// All terminals, and the sets that need more than one subtree.
  std::vector<std::vector<Vertex>> large_sets() const;

 private:
  struct Range {
    int begin;
    int end;
    Load subtrees = 0;
  };
  /// Nested sets, each a range of one order of the terminals.
  struct Family {
    std::vector<Vertex> order;
    std::vector<Range> sets;
  };

  static Family clusters(const Network& network, const Parents& spanning);
  static Family branches(const Network& network, const Parents& spanning);
  static Family rings(const Network& network);

  std::vector<Family> families_;
};

}  // namespace cmst::lp
