#include "lp/primal/regions.hpp"

#include <gtest/gtest.h>

#include "heuristic/starting_tree.hpp"
#include "lp/engine.hpp"
#include "lp/fixtures.hpp"
#include "lp/primal/merge.hpp"
#include "support/oracle.hpp"
#include "support/small_problems.hpp"

namespace cmst::lp {
namespace {

TEST(Merge, IsValidNoDearerThanEitherAndSometimesCheaperThanBoth) {
  int cheaper = 0;
  for (int seed = 0; seed < 20; ++seed) {
    const Problem problem = test::corner_problem(seed, 5, 2);
    std::vector<Tree> trees;
    test::for_each_tree(problem, [&](const Parents& parent, const Verdict& verdict) {
      trees.push_back({parent, verdict.cost});
    });
    Random random(seed);
    for (int pair = 0; pair < 100; ++pair) {
      const Tree& first = trees[random.below(trees.size())];
      const Tree& second = trees[random.below(trees.size())];
      const Tree merged = merge_trees(problem, first, second);
      const Verdict verdict = check_tree(problem, merged.parent);
      ASSERT_TRUE(verdict.valid());
      ASSERT_EQ(verdict.cost, merged.cost);
      ASSERT_LE(merged.cost, std::min(first.cost, second.cost));
      cheaper += merged.cost < std::min(first.cost, second.cost) ? 1 : 0;
    }
  }
  EXPECT_GT(cheaper, 20);
}

TEST(Regions, TwoRanksKeepEachOthersGains) {
  const Problem problem = test::corner_problem(1, 300, 3);
  const Network network(problem);
  const heuristic::Landscape landscape(problem);
  LooseEffort effort(problem);
  const Tree first = effort.plain.best = heuristic::first_tree(landscape);
  const auto solve = [](const Problem& region, Tree& tree, Effort& spent) {
    test::PlainHost host(region);
    host.best = tree;
    host.search(*make_engine(region, {}));
    tree = host.best;
    spent.work += 1e7;
    return true;
  };
  Random random(1);
  Regions one(network, landscape, effort, random, solve);
  Regions other(network, landscape, effort, random, solve);
  ASSERT_TRUE(one.applies());
  Cost gain = 0;
  for (int turn = 0; turn < 8; ++turn) gain += one.improve() + other.improve();
  EXPECT_GT(gain, 0);
  EXPECT_EQ(effort.plain.best.cost, first.cost - gain);
}

}  // namespace
}  // namespace cmst::lp
