#include "model/contraction.hpp"

#include <tuple>
#include <utility>

#include "geometry/kd_tree.hpp"
#include "model/survey.hpp"

namespace cmst {
namespace {

// For each terminal; of equals, the first. Among sites, most of many roots need no look.
std::vector<Vertex> nearest_roots(const Problem& problem) {
  const geometry::Metric* sites = problem.sites();
  const geometry::KdTree roots(sites != nullptr ? problem.root_positions()
                                                : std::vector<geometry::Position>());
  std::vector<Vertex> nearest(problem.size(), kRoot);
  for (Vertex v = problem.roots(); v < problem.size(); ++v) {
    Cost least = problem.cost(kRoot, v);
    const auto offer = [&](Vertex root) {
      const Cost cost = problem.cost(root, v);
      if (std::pair(cost, root) < std::pair(least, nearest[v]))
        std::tie(least, nearest[v]) = std::pair(cost, root);
      // A cost that a double cannot hold might be rounded down.
      return least < Cost{1} << 53 ? static_cast<double>(least) : HUGE_VAL;
    };
    if (sites == nullptr) {
      for (Vertex root = 1; root < problem.roots(); ++root) offer(root);
    } else {
      roots.search(sites->position(v), sites->underestimate(problem.scale()),
                   [&](const geometry::KdTree::Site& root) { return offer(root.number); });
    }
  }
  return nearest;
}

}  // namespace

Contraction::Contraction(const Problem& whole) : whole_(whole) {
  if (whole.plain()) return;
  const int roots = whole.roots();
  if (roots > 1) {
    const auto find = [&whole] { return nearest_roots(whole); };
    nearest_root_ = whole.survey() ? whole.survey()->nearest_roots(find) : find();
  }
  std::vector<Load> demands(whole.demands().begin() + roots - 1, whole.demands().end());
  std::vector<Cost> root_costs{kNoEdge};
  for (Vertex v = roots; v < whole.size(); ++v) {
    root_costs.push_back(whole.cost(nearest_root(v), v));
  }

  Problem plain;
  if (const geometry::Metric* sites = whole.sites()) {
    std::vector<geometry::Point> points = sites->coordinates();
    points.erase(points.begin() + 1, points.begin() + roots);
    plain = {std::move(demands),
             whole.capacity(),
             {sites->kind(), points},
             whole.scale(),
             whole.survey()};
    if (roots > 1) plain.scatter_root(std::move(root_costs), whole.root_positions());
  } else {
    const bool matrix = whole.form() == Problem::Form::kMatrix;
    if (matrix) plain = {demands, whole.capacity()};
    std::vector<Problem::Edge> edges;
    const auto join = [&](Vertex u, Vertex v, Cost cost) {
      matrix ? plain.set_cost(u, v, cost) : edges.push_back({u, v, cost});
    };
    for (Vertex v = roots; v < whole.size(); ++v) {
      join(kRoot, contract(v), root_costs[contract(v)]);
      whole.for_each_edge(v, [&](Vertex u, Cost cost) {
        if (u > v) join(contract(u), contract(v), cost);
      });
    }
    if (!matrix) plain = {std::move(demands), whole.capacity(), edges};
  }
  plain_ = std::make_unique<const Problem>(std::move(plain));
}

Parents Contraction::contract(const Parents& parent) const {
  if (parent.empty()) return {};
  Parents plain(parent.begin() + whole_.roots() - 1, parent.end());
  for (Vertex& u : plain) u = u == kNoVertex ? u : contract(u);
  return plain;
}

Parents Contraction::expand(const Parents& parent) const {
  if (parent.empty()) return {};
  Parents whole(whole_.size(), kNoVertex);
  for (Vertex v = whole_.roots(); v < whole_.size(); ++v) {
    const Vertex u = parent[contract(v)];
    if (u != kNoVertex) whole[v] = u == kRoot ? nearest_root(v) : expand(u);
  }
  return whole;
}

}  // namespace cmst
