#pragma once

#include <vector>

#include "model/problem.hpp"

namespace cmst::rules {

/// A limit on the links down from the vertices `first` to `last`: on their number, or their load.
struct Quota {
  Vertex first;
  Vertex last;
  Load most;
};

/// A rule that consists of quotas. Each is a row as it stands.
class QuotaRule : public Rule {
 public:
  std::vector<Finding> check(const Problem& problem, const Parents& parent,
                             std::span<const Load> load) const override;
  void find_limits(const Problem& problem, std::span<const Use> uses, double margin,
                   std::vector<Limit>& limits) const override;
  std::unique_ptr<Tally> tally(const Problem& problem) const override;

 protected:
  /// They count load if the rule needs loads.
  virtual std::vector<Quota> quotas(const Problem& problem) const = 0;
  virtual Finding breach(const Problem& problem, const Quota& quota, Load amount) const = 0;
};

}  // namespace cmst::rules
