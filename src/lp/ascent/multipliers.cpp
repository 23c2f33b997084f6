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

void list_arcs(Multipliers& multipliers, std::span<const std::pair<Vertex, Vertex>> arcs) {
  auto& all = multipliers.arcs;
  all.insert(all.end(), arcs.begin(), arcs.end());
  std::ranges::sort(all);
  all.erase(std::unique(all.begin(), all.end()), all.end());
}

std::vector<std::pair<Vertex, Vertex>> nearest_feeders(const Network& network) {
  std::vector<double> weights(network.size(), NearestIndex::kFar);
  std::fill_n(weights.begin(), network.roots(), 0.0);
  NearestIndex roots = network.nearest();
  roots.set_weights(weights);
  std::vector<std::pair<Vertex, Vertex>> feeders;
  for (Vertex v = network.roots(); v < network.size(); ++v) {
    std::pair nearest(kNoEdge, kNoVertex);
    roots.search(v, kInfinity, [&](Vertex root, Cost cost) {
      if (network.usable(root, v)) nearest = std::min(nearest, {cost, root});
      return static_cast<double>(nearest.first);
    });
    if (nearest.second != kNoVertex) feeders.emplace_back(nearest.second, v);
  }
  return feeders;
}

// A subtree's root edge is shared by its weight, and each terminal pays for about half an edge.
// Where the root edge is absent or huge, the way through the tree stands in for it.
Multipliers first_multipliers(const Network& network, const Parents& tree) {
  const int n = network.size();
  const int top = network.top_level();
  const auto cost = [&](Vertex u, Vertex v, int level) {
    return static_cast<double>(cost_at_level(network, u, v, level));
  };
  std::vector<double> way(n, tree.empty() ? kInfinity : -1);
  std::fill_n(way.begin(), network.roots(), 0.0);
  std::vector<Vertex> path;
  for (Vertex v = network.roots(); v < n; ++v) {
    for (Vertex u = v; way[u] < 0; u = tree[u]) path.push_back(u);
    for (; !path.empty(); path.pop_back()) {
      const Vertex u = path.back();
      way[u] = way[tree[u]] + cost(tree[u], u, top);
    }
  }
  for (const auto& [root, v] : nearest_feeders(network))
    way[v] = std::min(way[v], cost(root, v, top));

  Multipliers first{std::vector<double>(n, 0.0), {}, {}, 0};
  std::vector<std::pair<Vertex, Vertex>> arcs;
  for (Vertex u = network.roots(); u < n; ++u) {
    if (way[u] == kInfinity) way[u] = 0;
    std::vector<Vertex> near = network.nearest().nearest(u, kNearArcs);
    const auto edge = [&](Vertex v) { return std::min(way[u], cost(u, v, 1)); };
    first.prize[u] = way[u] * network.weight(u) / top;
    if (!near.empty()) {
      first.prize[u] += edge(near.front()) / 2;
      first.step += kFirstStep * edge(near[near.size() / 2]) / n;
    }
    if (!tree.empty()) near.push_back(tree[u]);
    for (const Vertex v : near) {
      if (network.usable(u, v)) arcs.emplace_back(u, v);
      if (!tree.empty() && v == tree[u] && network.usable(v, u)) arcs.emplace_back(v, u);
    }
  }
  list_arcs(first, arcs);
  if (first.step == 0) first.step = kFirstStep;
  return first;
}

}  // namespace cmst::lp
