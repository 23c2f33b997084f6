#pragma once

#include "check/instance.hpp"
#include "model/problem.hpp"

namespace cmst::test {

/// The problem in the checker's terms.
inline cmst_check::Instance instance_of(const Problem& problem) {
  std::vector<cmst_check::Int> matrix;
  std::vector<int> roots;
  for (Vertex u = 0; u < problem.size(); ++u) {
    if (problem.is_root(u)) roots.push_back(u);
    for (Vertex v = 0; v < problem.size(); ++v)
      matrix.push_back(problem.has_edge(u, v) ? problem.cost(u, v) : cmst_check::kNone);
  }
  return {matrix, problem.demands(), roots, problem.capacity()};
}

}  // namespace cmst::test
