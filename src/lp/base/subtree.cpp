#include "lp/base/subtree.hpp"

#include <algorithm>
#include <utility>

#include "heuristic/forest.hpp"

namespace cmst::lp {

std::vector<Column> canonical_subtrees(const Network& network, std::span<const Vertex> terminals) {
  const Problem& problem = network.problem();
  struct Joint {
    Vertex vertex;
    Vertex parent;
    int parent_at;
    int load;
    int subtree;
  };
  std::vector<Joint> joints;
  Load total = 0;
  for (const Vertex v : terminals) {
    joints.push_back({v, kRoot, -1, network.weight(v), -1});
    total += network.demand(v);
  }
  if (total > network.capacity()) return {};

  // Prim's method; the joints before `done` are in the tree.
  const auto order = [&](const Joint& j) { return edge_order(problem, j.vertex, j.parent); };
  const int count = static_cast<int>(joints.size());
  for (int done = 0; done < count; ++done) {
    for (int i = done + 1; i < count; ++i) {
      if (order(joints[i]) < order(joints[done])) std::swap(joints[i], joints[done]);
    }
    const Vertex u = joints[done].vertex;
    if (!problem.has_edge(u, joints[done].parent)) return {};
    for (int i = done + 1; i < count; ++i) {
      if (edge_order(problem, joints[i].vertex, u) < order(joints[i])) {
        joints[i].parent = u;
        joints[i].parent_at = done;
      }
    }
  }
  for (int i = count - 1; i >= 0; --i) {
    if (joints[i].parent != kRoot) joints[joints[i].parent_at].load += joints[i].load;
  }
  std::vector<Column> subtrees;
  for (Joint& j : joints) {
    if (j.parent == kRoot) subtrees.emplace_back();
    j.subtree =
        j.parent == kRoot ? static_cast<int>(subtrees.size()) - 1 : joints[j.parent_at].subtree;
    subtrees[j.subtree].push_back({j.parent, j.vertex, j.load});
  }
  return subtrees;
}

std::vector<Vertex> terminals_of(const Column& column) {
  std::vector<Vertex> terminals;
  terminals.reserve(column.size());
  for (const Step& step : column) terminals.push_back(step.head);
  return terminals;
}

bool is_canonical(const Network& network, const Column& column) {
  std::vector<Vertex> terminals = terminals_of(column);
  std::ranges::sort(terminals);
  if (std::ranges::adjacent_find(terminals) != terminals.end()) return false;
  const std::vector<Column> subtrees = canonical_subtrees(network, terminals);
  return subtrees.size() == 1 && std::ranges::is_permutation(subtrees.front(), column);
}

std::vector<Column> canonical_subtrees_of(const Network& network, const Parents& parent) {
  const heuristic::Grouping grouping = heuristic::subtrees_of(parent);
  std::vector<std::vector<Vertex>> groups(parent.size());
  for (Vertex v = 1; v < std::ssize(parent); ++v) groups[grouping[v]].push_back(v);
  std::vector<Column> subtrees;
  for (const auto& group : groups) {
    for (Column& column : canonical_subtrees(network, group)) subtrees.push_back(std::move(column));
  }
  return subtrees;
}

}  // namespace cmst::lp
