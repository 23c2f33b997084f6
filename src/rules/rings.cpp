// Each subtree is a string, and its last terminal is joined back to its root. model/rings.hpp says
// which edges those are, and check_tree adds their costs.

#include "model/rings.hpp"

#include <string>

#include "rules/rules.hpp"

namespace cmst::rules {
namespace {

// A terminal has two cables, and only those to a root can lie on one edge.
std::optional<Finding> first_dead_end(const Problem& problem) {
  if (problem.form() == Problem::Form::kSites) return std::nullopt;
  for (Vertex v = problem.roots(); v < problem.size(); ++v) {
    std::vector<Vertex> ends;
    problem.for_each_edge(v, [&](Vertex u, Cost) { ends.push_back(u); });
    if (ends.size() == 1 && !problem.is_root(ends[0]))
      return Finding{
          "vertex {vertex} can be on no ring: its only edge leads to {vertex}", {v, ends[0]}, {}};
  }
  return std::nullopt;
}

class Rings : public Rule {
 public:
  std::string name() const override { return "rings"; }
  RuleCode code() const override { return {name(), {}, {}}; }
  bool closes_rings() const override { return true; }
  bool restate(const Problem& /*problem*/, RingTerms& /*terms*/) const override { return true; }
  int most_children() const override { return 1; }
  bool hereditary() const override { return false; }

  std::vector<Finding> check(const Problem& problem, const Parents& parent,
                             std::span<const Load> /*load*/) const override {
    std::vector<Finding> findings;
    std::vector<int> children(problem.size(), 0);
    for (const Vertex u : parent) {
      if (u >= problem.roots() && ++children[u] == 2)
        findings.push_back({"the ring branches at vertex {vertex}", {u}, {}});
    }
    for (const auto [root, last] : closing_edges(problem, parent)) {
      if (problem.has_edge(root, last)) continue;
      findings.push_back(
          {"the ring that ends at vertex {vertex} has no edge back to the root {vertex}",
           {last, root},
           {}});
    }
    return findings;
  }

  std::optional<Finding> why_infeasible(const Problem& problem) const override {
    return first_dead_end(problem);
  }
};

}  // namespace

RulePtr rings() { return std::make_shared<Rings>(); }

RulePtr rings(const RuleCode& /*code*/) { return rings(); }

}  // namespace cmst::rules
