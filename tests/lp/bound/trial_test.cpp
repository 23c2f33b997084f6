#include <gtest/gtest.h>

#include <algorithm>
#include <memory>
#include <vector>

#include "lp/bound/relaxation.hpp"
#include "lp/engine.hpp"
#include "lp/fixtures.hpp"
#include "model/errors.hpp"
#include "support/oracle.hpp"
#include "support/seeds.hpp"
#include "support/small_problems.hpp"

namespace cmst::lp {
namespace {

bool has_subtree(const Pool& pool, const Column& subtree) {
  for (int i = 0; i < pool.size(); ++i) {
    if (std::ranges::is_permutation(pool.column(i), subtree)) return true;
  }
  return false;
}

// Checkpoints store this code.
TEST(Trial, ItsPrefixBeginsWithTheCeiling) {
  const Problem problem = test::corner_problem(1, 5, 3);
  const Network network(problem);
  const std::vector<std::int32_t> edge{0, 1, 2, 3, 4};
  const Cost ceiling = (Cost{5} << 31) + 7;
  const std::vector<std::int32_t> code = under_ceiling(edge, ceiling);
  EXPECT_EQ(code, (std::vector<std::int32_t>{2, 5, 7, 0, 1, 2, 3, 4}));
  EXPECT_EQ(ceiling_of(code), ceiling);
  EXPECT_EQ(ceiling_of(edge), kNoTree);
  EXPECT_EQ(decode_decisions(network, code), decode_decisions(network, edge));
  EXPECT_THROW(decode_decisions(network, std::vector{2, -1, 7}), InputError);
  EXPECT_THROW(decode_decisions(network, std::vector{2, 0, 7, 2, 0, 7}), InputError);
}

TEST(Trial, ItsPoolHoldsEveryCanonicalTreeBelowTheCeiling) {
  int below = 0;
  int lacking = 0;
  for (int seed = 0; seed < test::seeds(40); ++seed) {
    const Problem problem = test::corner_problem(seed, 5, 2 + seed % 7, 1 + seed % 2);
    const Network network(problem);
    LooseEffort effort(problem);
    Random random(seed);
    Relaxation relaxation(network, effort, random, nullptr);
    relaxation.load({{Formulation::kQArbs, std::make_shared<Arcs>(network)}, first_layout(network)},
                    {});
    relaxation.converge();
    const Cost cost = test::subset_optimum(problem).cost + random.below(20);
    const double gap = relaxation.gap_to_cover(cost);
    const Cost ceiling = relaxation.ceiling_for(gap);
    ASSERT_GT(ceiling, cost) << seed;
    const auto pool = relaxation.enumerate(gap, 1'000'000).pool;
    test::for_each_tree(problem, [&](const Parents& parent, const Verdict& verdict) {
      if (verdict.cost > ceiling + 20) return;
      const bool held = std::ranges::all_of(elementary_subtrees_of(network, parent),
                                            [&](const Column& c) { return has_subtree(*pool, c); });
      EXPECT_TRUE(held || verdict.cost >= ceiling) << seed;
      below += verdict.cost < ceiling ? 1 : 0;
      lacking += held ? 0 : 1;
    });
  }
  EXPECT_GT(below, 0);
  EXPECT_GT(lacking, 0);
}

// Takes a tree only if it is optimal, so the gap stays too wide for a pool.
class PoorHost : public test::PlainHost {
 public:
  PoorHost(const Problem& problem, Cost optimum)
      : PlainHost(problem), problem_(problem), optimum_(optimum) {}
  void offer(const Parents& parent, std::string_view source) override {
    if (check_tree(problem_, parent).cost <= optimum_) PlainHost::offer(parent, source);
  }

 private:
  const Problem& problem_;
  Cost optimum_;
};

// `cut` has no trials. The search is saved while it has one, and goes on from the bare prefixes.
TEST(Trial, KeepsTheOptimumAndItsBoundAlsoWhenResumed) {
  int resumed = 0;
  for (int seed = 0; seed < 8; ++seed) {
    const Problem problem = test::corner_problem(seed, 24, 22, 9);
    Settings settings;
    settings.method = Method::kCut;
    test::PlainHost reference(problem);
    const Cost optimum = reference.search(*make_engine(problem, settings));
    settings.method = Method::kPrice;
    settings.debug_tree = reference.best.parent;
    settings.parameters.heuristic = false;

    PoorHost host(problem, optimum);
    auto engine = make_engine(problem, settings);
    bool saved = seed % 2 == 1;
    for (engine->add({}); engine->busy(); engine->step(host, 1)) {
      ASSERT_LE(std::min(engine->outlook().bound, host.cutoff()), optimum) << seed;
      const std::vector<search::Prefix> open = engine->open();
      const auto is_trial = [](const auto& prefix) {
        return ceiling_of(prefix.decisions) != kNoTree;
      };
      if (saved || std::ranges::none_of(open, is_trial)) continue;
      saved = true;
      ++resumed;
      engine = make_engine(problem, settings);
      for (const search::Prefix& prefix : open) engine->add(prefix);
    }
    EXPECT_EQ(host.best.cost, optimum) << seed;
  }
  EXPECT_GT(resumed, 0);
}

}  // namespace
}  // namespace cmst::lp
