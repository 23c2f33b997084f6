// Terminals of equal demand hang on the fewest feeders, whose numbers of terminals differ by at
// most one. Those numbers are then the mean, rounded down and up.

#include <algorithm>
#include <string>

#include "rules/feeder_load_rule.hpp"
#include "rules/rules.hpp"

namespace cmst::rules {
namespace {

class Balanced : public FeederLoadRule {
 public:
  Balanced(Load terminals, Load demand, Load feeders)
      : terminals_(terminals), demand_(demand), feeders_(feeders) {}

  std::string name() const override { return "balanced"; }
  RuleCode code() const override { return {name(), {terminals_, demand_, feeders_}, {}}; }
  LoadRange feeder_loads() const override { return {fewest() * demand_, most() * demand_}; }

 private:
  Load fewest() const { return terminals_ / feeders_; }
  Load most() const { return (terminals_ + feeders_ - 1) / feeders_; }

  // The capacity allows no fewer.
  Load most_feeders(const Problem& /*problem*/) const override { return feeders_; }

  Finding breach(Vertex top, Load load) const override {
    const Load count = load / demand_;
    return {"the subtree at {vertex} has " + std::to_string(count) +
                (count == 1 ? " terminal" : " terminals") + ", but a balanced one has " +
                std::to_string(fewest()) +
                (most() > fewest() ? " or " + std::to_string(most()) : ""),
            {top},
            {}};
  }

  Load terminals_;
  Load demand_;
  Load feeders_;
};

}  // namespace

RulePtr balanced(const Problem& problem) {
  const Load terminals = problem.terminals();
  const Load demand = problem.demand(problem.size() - 1);
  // A demand above the capacity leaves no tree, with or without this rule.
  const Load fitting = std::max<Load>(1, demand == 0 ? terminals : problem.capacity() / demand);
  return std::make_shared<Balanced>(terminals, demand,
                                    std::max<Load>(1, (terminals + fitting - 1) / fitting));
}

RulePtr balanced(const RuleCode& code) {
  return std::make_shared<Balanced>(code.whole.at(0), code.whole.at(1), code.whole.at(2));
}

}  // namespace cmst::rules
