#include "lp/primal/tree_finder.hpp"

#include <gtest/gtest.h>

#include <memory>

#include "lp/fixtures.hpp"
#include "support/oracle.hpp"
#include "support/small_problems.hpp"

namespace cmst::lp {
namespace {

struct JobHost : test::PlainHost {
  using PlainHost::PlainHost;
  int waiting() const override { return ranks_waiting; }
  int searching() const override { return ranks_searching; }
  int ranks_waiting = 0;
  int ranks_searching = 1;
};

TEST(TreeFinder, DivesFromAPoolUnlessRanksWait) {
  constexpr int kSeeds = 20;
  int optimal = 0;
  for (int seed = 0; seed < kSeeds; ++seed) {
    const Problem problem = test::corner_problem(seed, 10, 14, 9);
    const Network network(problem);
    const auto pool = std::make_shared<Pool>();
    for (const Column& subtree : all_canonical_subtrees(network)) pool->add(subtree);
    const Start start{{Formulation::kPool, std::make_shared<Arcs>(network), pool},
                      first_layout(network)};
    JobHost host(problem);
    Effort effort;
    effort.host = &host;
    TreeFinder finder(network, effort, seed, false, nullptr);

    host.ranks_waiting = 1;
    finder.dive(start, {});
    ASSERT_FALSE(host.best.exists());

    host.ranks_waiting = 0;
    finder.dive(start, {});
    EXPECT_FALSE(finder.sample_due());
    optimal += host.best.cost == test::subset_optimum(problem).cost ? 1 : 0;
  }
  EXPECT_GE(optimal, kSeeds - 2);
}

TEST(TreeFinder, CountsTheWorkOfAllRanksThatSearch) {
  const Problem problem = test::corner_problem(1, 10, 3);
  const Network network(problem);
  const auto work_until_exhausted = [&](int ranks) {
    JobHost host(problem);
    host.ranks_searching = ranks;
    Effort effort;
    effort.host = &host;
    TreeFinder finder(network, effort, 1, false, nullptr);
    while (!finder.exhausted()) effort.work += 1e4;
    return effort.work;
  };
  EXPECT_NEAR(work_until_exhausted(1) / work_until_exhausted(16), 16, 0.1);
}

}  // namespace
}  // namespace cmst::lp
