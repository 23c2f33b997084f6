#include "lp/ascent/multipliers.hpp"

#include <algorithm>

#include "lp/base/row.hpp"

namespace cmst::lp {
namespace {

// So many arcs out of each terminal hold nearly all that win.
constexpr int kNearArcs = 6;
// The first step is this part of a short edge.
constexpr double kFirstStep = 0.025;

}  // namespace

Multipliers::Cut make_cut(const Network& network, std::vector<Vertex> set, int family,
                          double dual) {
  Load weight = 0;
  for (const Vertex v : set) weight += network.weight(v);
  const Load rhs = family == 1 ? subtrees_for(network, set)
                               : (family * weight + network.top_level() - 1) / network.top_level();
  return {std::move(set), family, rhs, dual};
}

// A subtree's root edge is shared by its weight, and each terminal pays for about half an edge.
// Where the root edge is absent or huge, the way through the tree stands in for it.
Multipliers first_multipliers(const Network& network, const Parents& tree) {
  const Problem& problem = network.problem();
  const int n = network.size();
  std::vector<double> way(n, tree.empty() ? kInfinity : -1);
  way[kRoot] = 0;
  std::vector<Vertex> path;
  for (Vertex v = 1; v < n; ++v) {
    for (Vertex u = v; way[u] < 0; u = tree[u]) path.push_back(u);
    for (; !path.empty(); path.pop_back()) {
      const Vertex u = path.back();
      way[u] = way[tree[u]] + static_cast<double>(problem.cost(tree[u], u));
    }
  }

  Multipliers first{std::vector<double>(n, 0.0), {}, {}, 0};
  for (Vertex u = 1; u < n; ++u) {
    if (problem.has_edge(kRoot, u))
      way[u] = std::min(way[u], static_cast<double>(problem.cost(kRoot, u)));
    if (way[u] == kInfinity) way[u] = 0;
    std::vector<Vertex> near = network.nearest().nearest(u, kNearArcs);
    const auto edge = [&](Vertex v) {
      return std::min(way[u], static_cast<double>(problem.cost(u, v)));
    };
    first.prize[u] = way[u] * network.weight(u) / network.top_level();
    if (!near.empty()) {
      first.prize[u] += edge(near.front()) / 2;
      first.step += kFirstStep * edge(near[near.size() / 2]) / n;
    }
    if (!tree.empty() && tree[u] != kRoot) near.push_back(tree[u]);
    for (const Vertex v : near) {
      if (network.usable(u, v)) first.arcs.emplace_back(u, v);
      if (!tree.empty() && v == tree[u] && network.usable(v, u)) first.arcs.emplace_back(v, u);
    }
  }
  std::ranges::sort(first.arcs);
  first.arcs.erase(std::unique(first.arcs.begin(), first.arcs.end()), first.arcs.end());
  if (first.step == 0) first.step = kFirstStep;
  return first;
}

}  // namespace cmst::lp
