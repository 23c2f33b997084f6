#include "lp/bound/quick_bound.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "geometry/kd_tree.hpp"
#include "model/contraction.hpp"
#include "model/growth.hpp"
#include "model/sorting.hpp"
#include "model/spanning_tree.hpp"

namespace cmst::lp {
namespace {

// How many terminals a subtree can hold at most.
int most_terminals(const Problem& problem) {
  std::vector<Load> demands(problem.demands().begin() + 1, problem.demands().end());
  std::ranges::sort(demands);
  int count = 0;
  for (Load room = problem.capacity(); count < std::ssize(demands) && demands[count] <= room;) {
    room -= demands[count++];
  }
  return count;
}

// For each terminal, at most the cost of its path to the root in any tree. Among many sites
// Dijkstra's method is too slow, and rounding may make a path cheaper than the direct edge. But the
// path's unrounded length is no less than the direct one, and each of its edges loses only a slack.
std::vector<Cost> root_distances(const Problem& problem) {
  const geometry::Metric* sites = problem.sites();
  std::vector<Cost> distance(problem.size(), 0);
  if (sites == nullptr ||
      problem.size() <= (problem.survey() ? kMaxSurveyedVertices : kMaxTabledVertices)) {
    const auto extend = [](Cost path, Vertex, Vertex, Cost cost) { return path + cost; };
    distance = grow_from_root(problem, extend).key;
  }
  if (sites == nullptr) return distance;
  geometry::Underestimate path = sites->underestimate(problem.scale());
  path.slack *= std::max(1, most_terminals(problem));
  const geometry::KdTree roots(problem.root_positions());
  for (Vertex v = 1; v < problem.size(); ++v) {
    const geometry::Position at = sites->position(v);
    double least = HUGE_VAL;
    roots.search(at, path, [&](const geometry::KdTree::Site& root) {
      geometry::Position gap = at;
      for (int axis = 0; axis < 3; ++axis) gap[axis] = std::abs(gap[axis] - root.at[axis]);
      return least = std::min(least, path(gap));
    });
    distance[v] = std::max(distance[v], static_cast<Cost>(least));
  }
  return distance;
}

}  // namespace

// A subtree costs at least its farthest terminal's distance from the root. The farthest terminals
// whose demand is more than j - 1 times the capacity need j subtrees, so the j-th dearest subtree
// reaches at least the nearest of them.
Cost radial_bound(const Problem& problem) {
  std::vector<Cost> distance = root_distances(problem);
  std::ranges::replace(distance, Growth::kUnreached, 0);
  std::vector<Vertex> order;
  for (Vertex v = 1; v < problem.size(); ++v) order.push_back(v);
  sort_falling(order, [&](Vertex v) { return distance[v]; });
  Cost radial = 0;
  Load demand = 0;
  Load subtrees = 0;
  for (const Vertex v : order) {
    demand += problem.demand(v);
    if (problem.subtrees_for(demand) == subtrees) continue;
    ++subtrees;
    radial = std::min(radial + distance[v], kMaxSum);
  }
  return radial;
}

// A tree also costs at least the minimum spanning tree.
Cost quick_bound(const Problem& problem, const Parents& spanning_tree) {
  return std::max(check_tree(problem, spanning_tree).cost, radial_bound(problem));
}

Cost quick_bound(const Problem& problem) {
  const Contraction contraction(problem);
  return quick_bound(contraction.plain(), minimum_spanning_tree(contraction.plain()));
}

}  // namespace cmst::lp
