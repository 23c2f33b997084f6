#pragma once

#include <utility>
#include <vector>

#include "model/problem.hpp"

namespace cmst {

/// A network of streets or ducts, along which cables run between sites. Its first vertices are the
/// sites, and the others are junctions. Threads may share it.
class Streets {
 public:
  struct Street {
    Vertex to;
    Cost cost;
  };
  /// The streets at each vertex.
  using Graph = std::vector<std::vector<Street>>;

  /// The network's roots must be among its first `sites` vertices.
  Streets(const Problem& network, int sites);

  const Graph& graph() const { return graph_; }
  /// The sites alone, as a matrix in which an edge costs the shortest path between its ends. Throws
  /// InputError if a tree's cost could overflow.
  Problem between_sites() const;
  /// The vertices of such a path, from u to v and with both; empty if there is none.
  std::vector<Vertex> path(Vertex u, Vertex v) const;

 private:
  Graph graph_;
  std::vector<Load> demands_;
  Load capacity_;
  int roots_;
};

}  // namespace cmst
