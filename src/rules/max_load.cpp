#include <algorithm>
#include <utility>

#include "model/feeder_limits.hpp"
#include "model/rings.hpp"
#include "rules/quota.hpp"
#include "rules/rules.hpp"

namespace cmst::rules {
namespace {

class MaxLoad : public QuotaRule {
 public:
  explicit MaxLoad(std::vector<Load> at_root) : at_root_(std::move(at_root)) {}

  std::string name() const override { return "max-load"; }
  RuleCode code() const override { return {name(), at_root_, {}}; }
  bool ignores_wiring() const override { return true; }
  bool needs_loads() const override { return true; }
  bool prices_loads() const override { return false; }

  void limit_feeders(const Problem& problem, FeederLimits& limits) const override {
    for (Vertex root = 0; root < problem.roots(); ++root)
      limits.roots[root].load = std::min(limits.roots[root].load, at_root_[root]);
  }

  bool restate(const Problem& problem, RingTerms& terms) const override {
    for (Vertex root = 0; root < problem.roots(); ++root)
      terms.roots[root].most_load = std::min(terms.roots[root].most_load, at_root_[root]);
    return true;
  }

  std::optional<Finding> why_infeasible(const Problem& problem) const override {
    Load room = 0;
    for (const Load most : at_root_) room += std::min(most, problem.total_demand() - room);
    if (room >= problem.total_demand()) return std::nullopt;
    return Finding{"the roots take a load of {load} at most, and the demand is {load}",
                   {},
                   {room, problem.total_demand()}};
  }

 private:
  std::vector<Quota> quotas(const Problem& problem) const override {
    std::vector<Quota> all;
    for (Vertex root = 0; root < problem.roots(); ++root) {
      if (at_root_[root] < problem.total_demand()) all.push_back({root, root, at_root_[root]});
    }
    return all;
  }

  Finding breach(const Problem& /*problem*/, const Quota& quota, Load amount) const override {
    return {"the root {vertex} has a load of {load}, above its limit of {load}",
            {quota.first},
            {amount, quota.most}};
  }

  std::vector<Load> at_root_;
};

}  // namespace

RulePtr max_load(std::vector<Load> at_root) {
  return std::make_shared<MaxLoad>(std::move(at_root));
}

RulePtr max_load(const RuleCode& code) { return max_load(code.whole); }

}  // namespace cmst::rules
