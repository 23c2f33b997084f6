// The exact engines against trying every tree, where the rules are at their most awkward.

#include <gtest/gtest.h>

#include <algorithm>
#include <cstdlib>
#include <string>

#include "lp/engine.hpp"
#include "support/oracle.hpp"
#include "support/plain_host.hpp"
#include "support/ruled_problems.hpp"
#include "support/seeds.hpp"

namespace cmst::lp {
namespace {

// Every other run takes no tree from the heuristics, which could hide a wrong deduction.
class ChoosyHost : public test::PlainHost {
 public:
  ChoosyHost(const Problem& problem, bool stern) : PlainHost(problem), stern_(stern) {}
  void offer(const Parents& parent, std::string_view source) override {
    if (!stern_ || source == "leaf" || source == "rounding") PlainHost::offer(parent, source);
  }

 private:
  bool stern_;
};

Cost proven_cost(const Problem& problem, Method method, int seed, const Tree& optimum) {
  Settings settings;
  settings.method = method;
  settings.seed = seed;
  settings.debug_tree = optimum.parent;
  return ChoosyHost(problem, seed % 2 == 0).search(*make_engine(problem, settings));
}

TEST(UnderRules, CablesThatTouchCrossJustAsTheDefinitionSays) {
  constexpr Method kMethods[] = {Method::kCut, Method::kPrice, Method::kAuto};
  for (int seed = 0; seed < test::seeds(3000); ++seed) {
    const Problem problem = test::crowded_layout(seed, seed % 50 == 0 ? 7 : seed % 7 == 0 ? 6 : 5);
    if (find_infeasibility(problem)) continue;
    const Tree optimum = test::ruled_optimum(problem);
    ASSERT_EQ(proven_cost(problem, kMethods[seed % 3], seed, optimum), optimum.cost) << seed;
  }
}

// CMST_MORE_SEEDS multiplies the seeds, for a long campaign.
TEST(UnderRules, KeptLinksLeastLoadsAndTheChoiceOfRootsLoseNoOptimum) {
  constexpr Method kMethods[] = {Method::kPrice, Method::kAuto, Method::kCut};
  const char* const more = std::getenv("CMST_MORE_SEEDS");
  const int count = test::seeds(900) * (more != nullptr ? std::stoi(more) : 1);
  int feasible = 0;
  for (int seed = 0; seed < count; ++seed) {
    const Problem problem = test::widely_ruled_problem(seed, seed % 20 == 0 ? 6 : 5);
    const Tree optimum = test::ruled_optimum(problem);
    if (find_infeasibility(problem)) {
      ASSERT_FALSE(optimum.exists()) << seed;
      continue;
    }
    feasible += optimum.exists() ? 1 : 0;
    const bool loads = std::ranges::any_of(problem.rules(), &Rule::needs_loads);
    ASSERT_EQ(proven_cost(problem, kMethods[seed % (loads ? 1 : 3)], seed, optimum), optimum.cost)
        << seed;
  }
  EXPECT_GT(feasible, count / 3);
}

}  // namespace
}  // namespace cmst::lp
