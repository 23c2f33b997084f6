#pragma once

#include <memory>
#include <span>
#include <vector>

#include "lp/base/subtree.hpp"

namespace cmst::lp {

using ColumnPtr = std::shared_ptr<const Column>;

/// A column with its positive value in a solution.
struct Share {
  ColumnPtr column;
  double value;
};

/// A fractional solution as flow on arcs and edges.
struct Support {
  static constexpr int kRootEdge = -1;

  struct Flow {
    Step step;
    double value;
    int edge;  ///< Its index in `edges`, or kRootEdge.
  };
  /// With u < v.
  struct Edge {
    Vertex u;
    Vertex v;
    double value;
  };
  struct Neighbour {
    Vertex vertex;
    int edge;
  };

  /// Only `with_roots` do the arcs from roots count as edges.
  Support(const Network& network, std::span<const Share> solution, bool with_roots = false);

  std::vector<Flow> flows;
  std::vector<Edge> edges;
  std::vector<std::vector<Neighbour>> around;
};

/// The solution as the rules see it, sorted by link. See loads_of; here they are the problem's.
std::vector<Use> uses_of(const Network& network, std::span<const Share> solution,
                         bool true_loads = false);

}  // namespace cmst::lp
