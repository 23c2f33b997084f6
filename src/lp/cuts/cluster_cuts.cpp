#include "lp/cuts/cluster_cuts.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "model/sorting.hpp"
#include "model/spanning_tree.hpp"

namespace cmst::lp {
namespace {

// These cuts are large, so only clear violations are worth their rows.
constexpr double kLeastClusterViolation = 0.2;
constexpr double kCutsPerTerminal = 0.2;
// Two sets that share this part of their union do the same work.
constexpr double kAlike = 0.8;

}  // namespace

ClusterCuts::ClusterCuts(const Network& network) {
  Parents spanning = minimum_spanning_tree(network.problem());
  for (Vertex& parent : spanning) parent = network.is_root(parent) ? kRoot : parent;
  families_ = {clusters(network, spanning), branches(network, spanning), rings(network)};
  for (auto& [order, sets] : families_) {
    for (Range& set : sets)
      set.subtrees = subtrees_for(network, {order.begin() + set.begin, order.begin() + set.end});
  }
}

// Each merge appends one cluster's list to the other's, so every cluster stays in one piece.
ClusterCuts::Family ClusterCuts::clusters(const Network& network, const Parents& spanning) {
  const Problem& problem = network.problem();
  const int n = problem.size();
  std::vector<Vertex> edges = network.all_terminals();
  std::erase_if(edges, [&](Vertex v) { return spanning[v] == kRoot; });
  sort_rising(edges, [&](Vertex v) { return problem.cost(v, spanning[v]); });
  std::vector<std::vector<Vertex>> members(n);
  std::vector<Vertex> first(n);
  for (Vertex v = network.roots(); v < n; ++v) members[v] = {first[v] = v};
  std::vector<std::pair<Vertex, int>> merges;
  for (const Vertex v : edges) {
    Vertex large = first[v];
    Vertex small = first[spanning[v]];
    if (members[large].size() < members[small].size()) std::swap(large, small);
    for (const Vertex u : std::exchange(members[small], {}))
      first[members[large].emplace_back(u)] = large;
    merges.emplace_back(large, members[large].size());
  }
  Family family;
  for (const std::vector<Vertex>& cluster : members)
    family.order.insert(family.order.end(), cluster.begin(), cluster.end());
  std::vector<int> place(n);
  for (int i = 0; i < network.terminals(); ++i) place[family.order[i]] = i;
  for (const auto& [head, size] : merges) family.sets.push_back({place[head], place[head] + size});
  return family;
}

ClusterCuts::Family ClusterCuts::branches(const Network& network, const Parents& spanning) {
  const auto n = static_cast<int>(spanning.size());
  std::vector<std::vector<Vertex>> children(n);
  for (Vertex v = network.roots(); v < n; ++v) children[spanning[v]].push_back(v);
  Family family;
  for (std::vector<Vertex> stack = children[kRoot]; !stack.empty();) {
    const Vertex v = family.order.emplace_back(stack.back());
    stack.pop_back();
    stack.insert(stack.end(), children[v].begin(), children[v].end());
  }
  std::vector<int> size(n, 1);
  for (int i = network.terminals() - 1; i >= 0; --i) {
    const Vertex v = family.order[i];
    size[spanning[v]] += size[v];
    if (size[v] > 1) family.sets.push_back({i, i + size[v]});
  }
  return family;
}

ClusterCuts::Family ClusterCuts::rings(const Network& network) {
  const Problem& problem = network.problem();
  Family family{network.all_terminals(), {}};
  sort_falling(family.order, [&](Vertex v) {
    Cost nearest = kNoEdge;
    for (Vertex root = 0; root < problem.roots(); ++root)
      nearest = std::min(nearest, problem.cost(root, v));
    return nearest;
  });
  for (int end = 2; end < problem.terminals(); ++end) family.sets.push_back({0, end});
  return family;
}

std::vector<std::vector<Vertex>> ClusterCuts::large_sets() const {
  std::set<std::vector<Vertex>> large;
  const auto take = [&](std::vector<Vertex> set) {
    std::ranges::sort(set);
    large.insert(std::move(set));
  };
  take(families_.front().order);
  for (const auto& [order, sets] : families_) {
    for (const Range& set : sets) {
      if (set.subtrees > 1) take({order.begin() + set.begin, order.begin() + set.end});
    }
  }
  return {large.begin(), large.end()};
}

std::vector<std::vector<Vertex>> ClusterCuts::violated(const Support& support,
                                                       Effort& effort) const {
  struct Found {
    double violation;
    const Family* family;
    Range set;
  };
  std::vector<Found> found;
  std::vector<int> place(support.around.size());
  for (const Family& family : families_) {
    for (int i = 0; i < std::ssize(family.order); ++i) place[family.order[i]] = i;
    for (const Range& set : family.sets) {
      if (!effort.carry_on()) return {};
      const auto holds = [&](Vertex v) { return set.begin <= place[v] && place[v] < set.end; };
      double entering = set.end - set.begin;
      for (const auto& [u, v, value] : support.edges) entering -= holds(u) && holds(v) ? value : 0;
      const double violation = static_cast<double>(set.subtrees) - entering;
      if (violation > kLeastClusterViolation) found.push_back({violation, &family, set});
    }
    effort.work += 2.0 * static_cast<double>(family.sets.size() * support.edges.size());
  }
  sort_falling(found, &Found::violation);

  std::vector<std::vector<Vertex>> sets;
  std::vector<Load> right_sides;
  std::vector<Vertex> shared;
  for (const auto& [violation, family, range] : found) {
    if (static_cast<double>(sets.size()) > kCutsPerTerminal * static_cast<double>(place.size()))
      break;
    if (!effort.carry_on()) break;
    std::vector<Vertex> set(family->order.begin() + range.begin, family->order.begin() + range.end);
    std::ranges::sort(set);
    bool fresh = true;
    for (std::size_t i = 0; i < sets.size() && fresh; ++i) {
      if (right_sides[i] != range.subtrees) continue;
      shared.clear();
      std::ranges::set_intersection(set, sets[i], std::back_inserter(shared));
      fresh = static_cast<double>(shared.size()) <=
              kAlike * static_cast<double>(set.size() + sets[i].size() - shared.size());
    }
    if (!fresh) continue;
    sets.push_back(std::move(set));
    right_sides.push_back(range.subtrees);
  }
  return sets;
}

}  // namespace cmst::lp
