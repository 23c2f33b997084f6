#include <gtest/gtest.h>

#include "lp/engine.hpp"
#include "lp/fixtures.hpp"
#include "lp/subsets/subset_search.hpp"
#include "support/ruled_problems.hpp"
#include "support/seeds.hpp"

namespace cmst::lp {
namespace {

// The heuristic would find the optimum even if the enumeration had lost it.
class LpOnlyHost : public test::PlainHost {
 public:
  using PlainHost::PlainHost;
  void offer(const Parents& parent, std::string_view source) override {
    if (source == "leaf" || source == "rounding") PlainHost::offer(parent, source);
  }
};

// The search over subsets shares nothing with the enumeration, and reaches further than the oracle.
TEST(Dominance, KeepsAnOptimalTreeUnderRulesThatIgnoreTheWiring) {
  int compared = 0;
  for (int seed = 0; seed < test::seeds(600); ++seed) {
    const Problem problem =
        seed % 3 == 0 ? test::widely_ruled_problem(seed, 8) : test::ruled_problem(seed, 9, 5);
    if (!std::ranges::all_of(problem.rules(), &Rule::ignores_wiring) || find_infeasibility(problem))
      continue;
    LooseEffort effort(problem);
    SubsetSearch subsets(problem, effort, true, 1 << 30);
    subsets.run();
    Settings settings;
    settings.method = Method::kPrice;
    settings.parameters.heuristic = false;
    LpOnlyHost host(problem);
    const auto engine = make_engine(problem, settings);
    for (engine->add({}); engine->busy() && engine->nodes() < 50;) engine->step(host, 1);
    if (engine->busy() || !subsets.finished()) continue;
    ++compared;
    ASSERT_EQ(host.best.cost, effort.plain.best.cost) << seed;
  }
  EXPECT_GT(compared, test::seeds(100));
}

}  // namespace
}  // namespace cmst::lp
