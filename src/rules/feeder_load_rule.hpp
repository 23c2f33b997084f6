#pragma once

#include <vector>

#include "model/problem.hpp"

namespace cmst::rules {

/// A rule that gives every subtree a range of loads, and with that limits their number.
class FeederLoadRule : public Rule {
 public:
  bool needs_loads() const override { return true; }
  bool prices_loads() const override { return false; }
  bool ignores_wiring() const override { return true; }
  bool hereditary() const override { return false; }

  std::vector<Finding> check(const Problem& problem, const Parents& parent,
                             std::span<const Load> load) const override;
  void find_limits(const Problem& problem, std::span<const Use> uses, double margin,
                   std::vector<Limit>& limits) const override;
  void limit_feeders(const Problem& problem, FeederLimits& limits) const override;
  std::unique_ptr<Tally> tally(const Problem& problem) const override;
  bool restate(const Problem& problem, RingTerms& terms) const override;

 protected:
  /// At all roots together.
  virtual Load most_feeders(const Problem& problem) const = 0;
  /// For the subtree at `top`, whose load is outside feeder_loads().
  virtual Finding breach(Vertex top, Load load) const = 0;
};

}  // namespace cmst::rules
