#pragma once

#include <memory>
#include <span>
#include <vector>

#include "heuristic/landscape.hpp"

namespace cmst::lp {

/// Makes a problem of the roots and some whole subtrees of a tree. Of many roots, only those nearby
/// have edges. Under rules about places it has only short edges, root edges and the tree's own, and
/// of those only the ones that the rest leaves room for.
///
/// A valid tree of it, with the rest of that tree, is nearly always valid: rules about places see
/// only the links that run near the region, as judged by their ends.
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
  std::span<const geometry::Point> sites_;
};

}  // namespace cmst::lp
