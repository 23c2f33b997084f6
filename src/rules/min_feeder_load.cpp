// Each subtree carries at least so much.

#include <algorithm>
#include <numeric>

#include "model/link_loads.hpp"
#include "rules/feeder_load_rule.hpp"
#include "rules/rules.hpp"

namespace cmst::rules {
namespace {

class MinFeederLoad : public FeederLoadRule {
 public:
  explicit MinFeederLoad(Load least) : least_(least) {}

  std::string name() const override { return "min-feeder-load"; }
  RuleCode code() const override { return {name(), {least_}, {}}; }
  LoadRange feeder_loads() const override { return {.least = least_}; }

  std::optional<Finding> why_infeasible(const Problem& problem) const override {
    const Load step = step_of(problem);
    const Load most = cmst::feeder_loads(problem).most;
    const Load total = problem.total_demand();
    const Load feeders = most_feeders(problem);
    if (problem.terminals() == 0 ||
        (feeders > 0 && (total / step + feeders - 1) / feeders <= most / step))
      return std::nullopt;
    return Finding{
        "a demand of {load} cannot be divided into subtrees that each carry at least {load} and "
        "at most {load}",
        {},
        {total, least_, most}};
  }

 private:
  // Every load is a multiple of this.
  static Load step_of(const Problem& problem) {
    Load step = 0;
    for (const Load demand : problem.demands()) step = std::gcd(step, demand);
    return std::max<Load>(step, 1);
  }

  Load most_feeders(const Problem& problem) const override {
    if (least_ == 0) return problem.terminals();
    const Load step = step_of(problem);
    return std::min<Load>(problem.terminals(),
                          problem.total_demand() / step / ((least_ + step - 1) / step));
  }

  Finding breach(Vertex top, Load load) const override {
    return {"the subtree at {vertex} has a load of {load}, below the least of {load}",
            {top},
            {load, least_}};
  }

  Load least_;
};

}  // namespace

RulePtr min_feeder_load(Load least) { return std::make_shared<MinFeederLoad>(least); }

RulePtr min_feeder_load(const RuleCode& code) { return min_feeder_load(code.whole.at(0)); }

}  // namespace cmst::rules
