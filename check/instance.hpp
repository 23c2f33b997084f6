#pragma once

// The problem that a certificate speaks of, and the check of a tree.

#include <algorithm>
#include <vector>

#include "words.hpp"

namespace cmst_check {

inline constexpr int kMostVertices = 1024;

/// Vertex 0 is the root, and the terminals follow in the order of their file.
struct Instance {
  /// `matrix` has a row for each demand, with kNone for an absent edge. Of an edge's two directions
  /// the cheaper counts. Several roots become one, which each terminal reaches at the least of its
  /// costs to them.
  Instance(const std::vector<Int>& matrix, const std::vector<Int>& demands,
           const std::vector<int>& roots, Int most_load)
      : capacity(most_load) {
    const auto rows = static_cast<int>(demands.size());
    std::vector<int> vertex(rows, 0);
    for (int row = 0; row < rows; ++row) {
      if (std::find(roots.begin(), roots.end(), row) != roots.end()) continue;
      vertex[row] = size++;
      demand.push_back(demands[row]);
      total_demand += demands[row];
      if (total_demand > kLargest) throw Unreadable("the instance's total demand is above 2^60");
    }
    costs.assign(size * size, kNone);
    for (int cell = 0; cell < rows * rows; ++cell) {
      const int u = vertex[cell / rows];
      const int v = vertex[cell % rows];
      if (u == v || matrix[cell] == kNone) continue;
      if (matrix[cell] > kLargest / size)
        throw Unreadable("a cost of the instance is above 2^60 divided by its vertices");
      costs[u * size + v] = costs[v * size + u] = std::min(cost(u, v), matrix[cell]);
    }
  }

  Int cost(int u, int v) const { return costs[u * size + v]; }

  int size = 1;
  std::vector<Int> costs;
  std::vector<Int> demand{0};
  Int total_demand = 0;
  Int capacity;
};

/// Throws Unproven unless these parents make a tree that keeps to the capacity.
inline Int cost_of_tree(const Instance& instance, const std::vector<int>& parent) {
  Int cost = 0;
  std::vector<Int> load(instance.size, 0);
  for (int v = 1; v < instance.size; ++v) {
    require(instance.cost(parent[v], v) != kNone, "the tree has an edge that the instance lacks");
    cost += instance.cost(parent[v], v);
    int top = v;
    for (int steps = 0; parent[top] != 0; top = parent[top])
      require(++steps < instance.size, "the tree has a cycle");
    load[top] += instance.demand[v];
    require(load[top] <= instance.capacity, "a subtree of the tree is over the capacity");
  }
  return cost;
}

}  // namespace cmst_check
