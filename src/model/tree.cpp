#include "model/tree.hpp"

#include <utility>

#include "model/rings.hpp"

namespace cmst {

Verdict check_tree(const Problem& problem, const Parents& parent) {
  using Fault = Verdict::Fault;
  Verdict verdict;
  const auto fail = [&verdict](Fault fault, Vertex v) {
    verdict.fault = fault;
    verdict.vertex = v;
    return verdict;
  };
  const int n = problem.size();
  if (static_cast<int>(parent.size()) != n) return fail(Fault::kWrongSize, kNoVertex);
  for (Vertex root = 0; root < problem.roots(); ++root) {
    if (parent[root] != kNoVertex) return fail(Fault::kCycle, root);
  }

  std::vector<int> children(n, 0);
  for (Vertex v = problem.roots(); v < n; ++v) {
    if (parent[v] < 0 || parent[v] >= n) return fail(Fault::kNoParent, v);
    if (parent[v] == v) return fail(Fault::kCycle, v);
    if (!problem.has_edge(parent[v], v)) return fail(Fault::kAbsentEdge, v);
    verdict.cost += problem.cost(parent[v], v);
    ++children[parent[v]];
  }

  // Peel off leaves, passing their load up. What cannot be peeled lies on a cycle.
  constexpr int kPeeled = -1;
  verdict.load = problem.demands();
  for (Vertex leaf = problem.roots(); leaf < n; ++leaf) {
    for (Vertex v = leaf; !problem.is_root(v) && children[v] == 0; v = parent[v]) {
      children[v] = kPeeled;
      --children[parent[v]];
      verdict.load[parent[v]] += verdict.load[v];
    }
  }
  for (Vertex v = problem.roots(); v < n; ++v) {
    if (children[v] != kPeeled) return fail(Fault::kCycle, v);
  }
  for (Vertex v = problem.roots(); v < n && !problem.rules().empty(); ++v) {
    const Load load = rated_load(problem, verdict.load[v]);
    verdict.cost += problem.cost(parent[v], v, load) - problem.cost(parent[v], v);
  }
  // An absent closing edge is the rule's to report.
  for (const auto [root, last] : closing_edges(problem, parent)) {
    if (problem.has_edge(root, last)) verdict.cost += problem.cost(root, last, problem.capacity());
  }
  for (const RulePtr& rule : problem.rules())
    verdict.cost += rule->extra_cost(problem, parent, verdict.load);
  for (Vertex v = problem.roots(); v < n; ++v) {
    if (problem.is_root(parent[v]) && verdict.load[v] > problem.capacity()) {
      return fail(Fault::kOverCapacity, v);
    }
  }
  for (const RulePtr& rule : problem.rules()) {
    std::vector<Finding> findings = rule->check(problem, parent, verdict.load);
    if (findings.empty()) continue;
    verdict.finding = std::move(findings.front());
    return fail(Fault::kRule, kNoVertex);
  }
  return verdict;
}

}  // namespace cmst
