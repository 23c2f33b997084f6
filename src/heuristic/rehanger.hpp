#pragma once

#include <cstdint>
#include <vector>

#include "heuristic/landscape.hpp"
#include "heuristic/schedule.hpp"

namespace cmst::heuristic {

/// Simulated annealing on a tree's own edges. A step adds one edge and cuts another of the cycle,
/// so that a branch of any size hangs elsewhere. It takes time by the tree's depth, not by the size
/// of a subtree, and never adds an absent edge. Overload is allowed, at a penalty that adapts.
class Rehanger {
 public:
  Rehanger(const Landscape& landscape, std::uint64_t seed);

  /// Takes a spanning tree, which may be overloaded, and forgets the best.
  void start(const Parents& parent);
  void step(double temperature);

  /// The cheapest tree without overload since the start, if there was one.
  const Tree& best() const { return best_; }
  /// Whether it has started, but has no such tree yet whose edges are all usable.
  bool seeking() const { return !nodes_.empty() && !sound_; }

 private:
  struct Node {
    Vertex parent = kNoVertex;
    /// Whether the parent may differ from that in the best tree.
    bool moved = false;
    Cost cost = 0;  ///< Of the edge to the parent.
    Load load = 0;  ///< With all below it.
    /// The last step in which it lay above the new parent.
    std::int64_t stamp = 0;
  };

  Load excess(Load load) const { return std::max<Load>(0, load - problem_.capacity()); }
  Vertex draw_parent(Vertex v);
  void rehang(Vertex v, Vertex u, Cost cost, Vertex cut);
  void add_load(Vertex v, Load load);
  void record();
  void review_penalties();

  const Landscape& landscape_;
  const Problem& problem_;
  Random random_;
  std::vector<Node> nodes_;
  Cost cost_ = 0;
  Load overload_ = 0;
  int unusable_ = 0;

  Tree best_;
  bool sound_ = false;
  std::vector<Vertex> moved_;

  std::int64_t steps_ = 0;
  double mean_demand_;
  double penalty_ = 0;
  /// By a subtree's top terminal: a factor on the penalty of its overload.
  std::vector<double> toll_;
  PenaltyControl control_;
};

}  // namespace cmst::heuristic
