#include "heuristic/landscape.hpp"

#include <boost/pending/disjoint_sets.hpp>

#include "model/spanning_tree.hpp"

namespace cmst::heuristic {
namespace {

// A terminal's good choices of edge are this many of its cheapest. Those edges also make clusters.
constexpr std::size_t kGoodChoices = 9;

// No distance is longer than the whole spanning tree, so a cost far above that is no distance.
Cost dearest_usable(const Problem& problem, const Parents& spanning_tree) {
  constexpr Cost kFactor = 100;
  const Cost tree = check_tree(problem, spanning_tree).cost + problem.size();
  return std::min(tree, kMaxSum / kFactor) * kFactor;
}

}  // namespace

Landscape::Landscape(const Problem& problem, int nearest)
    : contraction_(problem),
      problem_(contraction_.plain()),
      index_(problem_),
      spanning_tree_(minimum_spanning_tree(problem_)),
      absent_((problem_.dearest_edge() + 1) * problem_.size()),  // Dearer than any tree.
      dearest_usable_(dearest_usable(problem_, spanning_tree_)),
      nearest_(nearest),
      neighbours_(problem_.size()) {
  for (const Vertex v : index_.sweep()) {
    if (v == kRoot) continue;
    gated_ = gated_ || !usable(problem_.cost(kRoot, v));
    std::vector<Vertex>& near = neighbours_[v] = index_.nearest(v, nearest);
    while (!near.empty() && !usable(problem_.cost(v, near.back()))) near.pop_back();
  }
  if (nearest_ >= kGoodChoices && nearest < problem_.terminals() - 1) link_clusters();
  measure_grain();
}

bool Landscape::usable(const Parents& parent) const {
  for (Vertex v = 1; v < problem_.size(); ++v) {
    if (parent[v] == kNoVertex || !usable(problem_.cost(v, parent[v]))) return false;
  }
  return true;
}

// In a village all the nearest terminals are of that village. So, in rounds as in Boruvka's method,
// each terminal also gets the nearest one outside its cluster, and each cluster joins its nearest.
// The largest cluster does not look: on even ground it is nearly everything.
void Landscape::link_clusters() {
  const int n = problem_.size();
  boost::disjoint_sets_with_storage<> clusters(n);
  for (Vertex v = 1; v < n; ++v) {
    const auto near = neighbours(v);
    for (const Vertex u : near.first(std::min(near.size(), kGoodChoices))) clusters.union_set(v, u);
  }
  NearestIndex outside = index_;
  outside.set_weight(kRoot, NearestIndex::kFar);
  const std::vector<Vertex> order = index_.sweep();
  for (bool joined = true; std::exchange(joined, false);) {
    std::vector<std::vector<Vertex>> members(n);
    for (const Vertex v : order) {
      if (v != kRoot) members[clusters.find_set(v)].push_back(v);
    }
    std::ranges::max_element(members, {}, std::ranges::size)->clear();
    for (const std::vector<Vertex>& cluster : members) {
      Problem::Edge bridge{kNoVertex, kNoVertex, kNoEdge};
      for (const Vertex v : cluster) outside.set_weight(v, NearestIndex::kFar);
      for (const Vertex v : cluster) {
        for (const Vertex u : outside.nearest(v, 1)) {
          link(v, u);
          if (const Cost cost = problem_.cost(v, u); cost < bridge.cost) bridge = {v, u, cost};
        }
      }
      for (const Vertex v : cluster) outside.set_weight(v, 0);
      if (!usable(bridge.cost)) continue;
      link(bridge.v, bridge.u);
      clusters.union_set(bridge.u, bridge.v);
      joined = true;
    }
  }
}

void Landscape::link(Vertex v, Vertex u) {
  std::vector<Vertex>& near = neighbours_[v];
  if (!usable(problem_.cost(v, u)) || std::ranges::find(near, u) != near.end()) return;
  const auto cost_to = [&](Vertex w) { return problem_.cost(v, w); };
  near.reserve(near.size() + 1);
  near.insert(std::ranges::upper_bound(near, cost_to(u), {}, cost_to), u);
}

void Landscape::measure_grain() {
  // A third of the spread of the good choices is about the step from one to the next but one.
  constexpr double kShare = 1.0 / 3;
  double spread = 0;
  for (Vertex v = 1; v < problem_.size(); ++v) {
    const auto near = neighbours(v);
    if (near.empty()) continue;
    // Among duplicates the first real choice may come late.
    std::size_t rival = std::min(near.size(), kGoodChoices) - 1;
    while (rival + 1 < near.size() && problem_.cost(v, near[rival]) == 0) ++rival;
    spread += cost(v, near[rival]) - cost(v, near[0]);
  }
  if (spread > 0) grain_ = kShare * spread / problem_.terminals();
}

}  // namespace cmst::heuristic
