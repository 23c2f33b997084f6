#include <string>

#include "model/rings.hpp"
#include "rules/quota.hpp"
#include "rules/rules.hpp"

namespace cmst::rules {
namespace {

// One of a terminal's edges leads to its parent, and the others to its children.
class MaxDegree : public QuotaRule {
 public:
  explicit MaxDegree(int most) : most_(most) {}

  std::string name() const override { return "max-degree"; }
  RuleCode code() const override { return {name(), {most_}, {}}; }
  bool ignores_wiring() const override { return true; }
  int most_children() const override { return most_ - 1; }

  // A terminal on a ring has two cables.
  std::optional<Finding> why_infeasible(const Problem& problem) const override {
    if (most_ >= 2 || !has_rings(problem) || problem.terminals() == 0) return std::nullopt;
    return Finding{"each terminal on a ring has 2 edges, above the limit of 1", {}, {}};
  }
  std::vector<Finding> check(const Problem& problem, const Parents& parent,
                             std::span<const Load> load) const override {
    if (const std::optional<Finding> finding = why_infeasible(problem)) return {*finding};
    return QuotaRule::check(problem, parent, load);
  }
  bool restate(const Problem& /*problem*/, RingTerms& terms) const override {
    if (most_ < 2) terms.most_rings = 0;
    return true;
  }

 private:
  std::vector<Quota> quotas(const Problem& problem) const override {
    std::vector<Quota> all;
    for (Vertex v = problem.roots(); v < problem.size(); ++v) all.push_back({v, v, most_ - 1});
    return all;
  }

  Finding breach(const Problem& /*problem*/, const Quota& quota, Load amount) const override {
    return {"vertex {vertex} has " + std::to_string(amount + 1) + " edges, above the limit of " +
                std::to_string(most_),
            {quota.first},
            {}};
  }

  int most_;
};

}  // namespace

RulePtr max_degree(int most) { return std::make_shared<MaxDegree>(most); }

RulePtr max_degree(const RuleCode& code) { return max_degree(static_cast<int>(code.whole.at(0))); }

}  // namespace cmst::rules
