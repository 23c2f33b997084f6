#pragma once

#include <span>
#include <vector>

#include "lp/base/network.hpp"

namespace cmst::lp {

/// Each edge's place in edge_order, so that two edges are compared as two small integers. It takes
/// memory with the square of the vertices.
class EdgeRanks {
 public:
  explicit EdgeRanks(const Network& network);

  int of(Vertex u, Vertex v) const { return ranks_[u * size_ + v]; }
  /// The other vertices, in the order of their edges to this one.
  std::span<const Vertex> nearest(Vertex v) const { return {&nearest_[v * size_], size_ - 1}; }
  /// How many of a vertex's edges rank below this.
  int count_below(Vertex v, int rank) const;

 private:
  std::size_t size_;
  std::vector<int> ranks_;
  std::vector<Vertex> nearest_;
  /// The ranks of the edges in `nearest_`.
  std::vector<int> rising_;
};

}  // namespace cmst::lp
