#pragma once

#include <functional>
#include <unordered_set>
#include <vector>

#include "heuristic/landscape.hpp"
#include "lp/base/effort.hpp"
#include "lp/base/network.hpp"
#include "lp/primal/region_cutter.hpp"
#include "model/random.hpp"

namespace cmst::lp {

/// Improves a tree of a small problem within the effort's limit, and says whether it is then proven
/// optimal.
using RegionSolver = std::function<bool(const Problem&, Tree&, Effort&)>;

/// Improves the incumbent by taking the subtrees around one terminal and solving their terminals as
/// a problem of their own. Ranks choose their regions independently, and merge each other's trees.
class Regions {
 public:
  Regions(const Network& network, const heuristic::Landscape& landscape, Effort& effort,
          Random& random, RegionSolver solver);

  /// Whether there is a tree, and a region is a small enough part of it.
  bool applies() const;
  /// Solves one region, and returns what that saved.
  Cost improve();

 private:
  double largest_size() const;
  void catch_up();
  Vertex next_centre();
  std::vector<Vertex> gather(Vertex centre);
  Cost adopt(const std::vector<Vertex>& region, const Parents& parent, Cost gain);
  void link(Vertex v);
  void resize(bool proven, bool improved);

  const Network& network_;
  const heuristic::Landscape& landscape_;
  Effort& effort_;
  Random& random_;
  RegionSolver solver_;
  RegionCutter cutter_;

  /// The incumbent, with this rank's gains that it does not have yet.
  Tree tree_;
  Cost merged_cost_ = kNoTree;
  double offered_at_ = 0;
  std::vector<std::vector<Vertex>> children_;
  /// The terminals in a region, at least.
  double size_;
  double least_size_;
  /// The centres left in this sweep, and whether each terminal has been deep in one of its regions.
  std::vector<Vertex> centres_;
  std::vector<char> covered_;
  /// Hashes of the regions tried, with their edges.
  std::unordered_set<std::uint64_t> tried_;
};

}  // namespace cmst::lp
