#include "support/oracle.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "support/judge.hpp"

namespace cmst::test {
namespace {

// The cost of spanning the root and the terminals whose bits are set, if they fit one subtree.
Cost span_subset(const Problem& problem, unsigned subset, Parents& parent) {
  std::vector<Vertex> outside;
  Load load = 0;
  for (Vertex v = 1; v < problem.size(); ++v) {
    if ((subset >> (v - 1) & 1U) == 0) continue;
    outside.push_back(v);
    parent[v] = kRoot;
    load += problem.demand(v);
  }
  if (load > problem.capacity()) return kNoTree;
  Cost total = 0;
  while (!outside.empty()) {
    Vertex next = outside.front();
    for (const Vertex v : outside) {
      if (problem.cost(parent[v], v) < problem.cost(parent[next], next)) next = v;
    }
    if (!problem.has_edge(parent[next], next)) return kNoTree;
    total += problem.cost(parent[next], next);
    std::erase(outside, next);
    for (const Vertex v : outside) {
      if (problem.cost(next, v) < problem.cost(parent[v], v)) parent[v] = next;
    }
  }
  return total;
}

// Gives the terminals their parents in turn. Loads and costs only grow on the way down.
class Enumeration {
 public:
  explicit Enumeration(const Problem& problem)
      : judge_(problem),
        parent_(problem.size(), kNoVertex),
        choices_(problem.size()),
        least_from_(problem.size() + 1, 0) {
    for (Vertex v = problem.size() - 1; !problem.is_root(v); --v) {
      problem.for_each_edge(v, [&](Vertex u, Cost cost) { choices_[v].emplace_back(cost, u); });
      if (choices_[v].empty()) return;
      std::ranges::sort(choices_[v]);
      least_from_[v] = least_from_[v + 1] + choices_[v].front().first;
    }
    choose(problem.roots());
  }

  const Tree& best() const { return best_; }

 private:
  void choose(Vertex v) {
    const Cost so_far = judge_.cost(parent_);
    if (v == std::ssize(parent_)) {
      if (so_far < best_.cost && judge_.accepts(parent_)) best_ = {parent_, so_far};
      return;
    }
    for (const auto& [cost, u] : choices_[v]) {
      if (so_far + cost + least_from_[v + 1] >= best_.cost) return;
      if (is_below(u, v)) continue;
      parent_[v] = u;
      if (judge_.may_accept(parent_)) choose(v + 1);
      parent_[v] = kNoVertex;
    }
  }

  bool is_below(Vertex u, Vertex v) const {
    while (u != kNoVertex && u != v) u = parent_[u];
    return u == v;
  }

  Judge judge_;
  Parents parent_;
  std::vector<std::vector<std::pair<Cost, Vertex>>> choices_;
  std::vector<Cost> least_from_;
  Tree best_;
};

}  // namespace

Tree ruled_optimum(const Problem& problem) { return Enumeration(problem).best(); }

Tree subset_optimum(const Problem& problem) {
  const unsigned all = (1U << problem.terminals()) - 1;
  Parents parent(problem.size(), kNoVertex);
  std::vector<Cost> single(all + 1, 0);
  std::vector<Cost> best(all + 1, kNoTree);
  std::vector<unsigned> first_part(all + 1, 0);
  best[0] = 0;
  for (unsigned set = 1; set <= all; ++set) {
    single[set] = span_subset(problem, set, parent);
    const unsigned lowest = set & -set;
    for (unsigned part = set; part != 0; part = (part - 1) & set) {
      if ((part & lowest) == 0 || single[part] == kNoTree || best[set ^ part] == kNoTree) continue;
      if (single[part] + best[set ^ part] < best[set]) {
        best[set] = single[part] + best[set ^ part];
        first_part[set] = part;
      }
    }
  }
  if (best[all] == kNoTree) return {};
  for (unsigned set = all; set != 0; set ^= first_part[set]) {
    span_subset(problem, first_part[set], parent);
  }
  return {parent, best[all]};
}

void for_each_tree(const Problem& problem,
                   const std::function<void(const Parents&, const Verdict&)>& visit) {
  const int n = problem.size();
  Parents parent(n, kRoot);
  std::fill_n(parent.begin(), problem.roots(), kNoVertex);
  for (Vertex carry = 0; carry < n;) {
    const Verdict verdict = check_tree(problem, parent);
    if (verdict.valid()) visit(parent, verdict);
    for (carry = problem.roots(); carry < n && ++parent[carry] == n; ++carry) parent[carry] = kRoot;
  }
}

}  // namespace cmst::test
