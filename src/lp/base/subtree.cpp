#include "lp/base/subtree.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "heuristic/forest.hpp"

namespace cmst::lp {
namespace {

bool fits(const Network& network, const Column& column) {
  Load demand = 0;
  for (const Step& step : column) {
    demand += network.demand(step.head);
    if (std::ranges::count(column, step.head, &Step::tail) > network.most_children()) return false;
  }
  return demand <= network.capacity();
}

// For each arc of a subtree, the sum of the amounts of all that hangs on it.
std::vector<Load> sums_below(const Column& column, const std::vector<Load>& amounts) {
  std::vector<Load> sums(column.size(), 0);
  for (auto i = std::ssize(column) - 1; i >= 0; --i) {
    sums[i] += amounts[column[i].head];
    const auto above = std::ranges::find(column, column[i].tail, &Step::head);
    if (above != column.end()) sums[above - column.begin()] += sums[i];
  }
  return sums;
}

bool carries_allowed_loads(const Network& network, const Column& column) {
  if (!network.link_loads().narrows()) return true;
  const std::vector<Load> loads = sums_below(column, network.problem().demands());
  for (std::size_t i = 0; i < column.size(); ++i) {
    if (!network.link_loads().of({column[i].tail, column[i].head}).holds(loads[i])) return false;
  }
  return true;
}

std::vector<Column> subtrees_as_they_are(const Network& network, const Parents& parent) {
  std::vector<std::vector<Vertex>> children(parent.size());
  std::vector<Column> subtrees;
  for (Vertex v = network.roots(); v < std::ssize(parent); ++v) {
    children[parent[v]].push_back(v);
    if (network.is_root(parent[v])) subtrees.push_back({{parent[v], v, 0}});
  }
  for (Column& column : subtrees) {
    for (std::size_t i = 0; i < column.size(); ++i) {
      const Vertex u = column[i].head;
      for (const Vertex v : children[u]) column.push_back({u, v, 0});
    }
    column = relevelled(network, std::move(column));
  }
  return subtrees;
}

}  // namespace

std::vector<Column> canonical_subtrees(const Network& network, std::span<const Vertex> terminals) {
  if (!network.canonical()) throw std::logic_error("there are no canonical trees under rules");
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

Column relevelled(const Network& network, Column column) {
  const std::vector<Load> levels = sums_below(column, network.weights().of);
  for (std::size_t i = 0; i < column.size(); ++i) column[i].level = static_cast<int>(levels[i]);
  return column;
}

std::vector<Load> loads_of(const Network& network, const Column& column, bool truly) {
  if (!network.needs_loads()) return {};
  if (truly && hides_loads(network) && is_elementary(network, column)) {
    return sums_below(column, network.demands());
  }
  std::vector<Load> loads;
  loads.reserve(column.size());
  for (const Step& step : column) loads.push_back(network.least_load(step.level));
  return loads;
}

std::vector<Vertex> terminals_of(const Column& column) {
  std::vector<Vertex> terminals;
  terminals.reserve(column.size());
  for (const Step& step : column) terminals.push_back(step.head);
  return terminals;
}

bool is_elementary(const Network& network, const Column& column) {
  std::vector<Vertex> terminals = terminals_of(column);
  std::ranges::sort(terminals);
  if (std::ranges::adjacent_find(terminals) != terminals.end()) return false;
  if (!network.canonical()) return fits(network, column) && carries_allowed_loads(network, column);
  const std::vector<Column> subtrees = canonical_subtrees(network, terminals);
  return subtrees.size() == 1 && std::ranges::is_permutation(subtrees.front(), column);
}

std::vector<Column> elementary_subtrees_of(const Network& network, const Parents& parent) {
  if (!network.canonical()) return subtrees_as_they_are(network, parent);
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
