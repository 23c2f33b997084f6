#pragma once

#include <algorithm>
#include <vector>

#include "model/problem.hpp"

namespace cmst {

/// What the rules say together about which roots are *open*, that is, have a feeder.
struct RootChoice {
  explicit RootChoice(const Problem& problem)
      : opening_cost(problem.roots(), 0), most(problem.roots()) {
    for (const RulePtr& rule : problem.rules()) {
      most = std::min(most, rule->most_roots());
      for (Vertex root = 0; root < problem.roots(); ++root)
        opening_cost[root] += rule->opening_cost(root);
    }
    matters = most < problem.roots() || std::ranges::max(opening_cost) > 0;
  }

  std::vector<Cost> opening_cost;
  int most;
  /// False if all roots are free to use.
  bool matters;
};

}  // namespace cmst
