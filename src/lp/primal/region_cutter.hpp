#pragma once

#include <memory>
#include <vector>

#include "heuristic/landscape.hpp"

namespace cmst::lp {

/// Makes a problem of the roots and some whole subtrees of a tree. Any valid tree of it, with the
/// rest of that tree, is valid. Under rules about places it has only short edges, root edges and
/// the tree's own, and of those only the ones that the rest leaves room for.
class RegionCutter {
 public:
  explicit RegionCutter(const heuristic::Landscape& landscape);

  /// The vertices begin with all roots. The tree must be valid, and the result must not outlive the
  /// landscape.
  Problem cut(const Parents& tree, const std::vector<Vertex>& vertices);

 private:
  const heuristic::Landscape& landscape_;
  const Problem& whole_;
  /// Of the rules about places. They are empty between cuts.
  std::vector<std::unique_ptr<Tally>> tallies_;
};

}  // namespace cmst::lp
