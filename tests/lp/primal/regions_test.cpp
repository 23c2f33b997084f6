#include "lp/primal/regions.hpp"

#include <gtest/gtest.h>

#include "heuristic/starting_tree.hpp"
#include "lp/engine.hpp"
#include "lp/fixtures.hpp"
#include "lp/primal/merge.hpp"
#include "support/oracle.hpp"
#include "support/ruled_problems.hpp"
#include "support/small_problems.hpp"

namespace cmst::lp {
namespace {

std::vector<Tree> all_trees(const Problem& problem) {
  std::vector<Tree> trees;
  test::for_each_tree(problem, [&](const Parents& parent, const Verdict& verdict) {
    trees.push_back({parent, verdict.cost});
  });
  return trees;
}

TEST(Merge, IsValidNoDearerThanEitherAndSometimesCheaperThanBoth) {
  int cheaper = 0;
  for (int seed = 0; seed < 20; ++seed) {
    const Problem problem = test::corner_problem(seed, 5, 2);
    const std::vector<Tree> trees = all_trees(problem);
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

TEST(Merge, KeepsTheRules) {
  for (int seed = 0; seed < 200; ++seed) {
    const Problem problem = test::ruled_problem(seed, 4, 4);
    const std::vector<Tree> trees = all_trees(problem);
    Random random(seed);
    for (const Tree& first : trees) {
      const Tree& second = trees[random.below(trees.size())];
      const Tree merged = merge_trees(problem, first, second);
      const Verdict verdict = check_tree(problem, merged.parent);
      ASSERT_TRUE(verdict.valid() && verdict.cost == merged.cost) << seed;
      ASSERT_LE(merged.cost, std::min(first.cost, second.cost));
    }
  }
}

// The region is all but the last terminal's subtree.
TEST(RegionCutter, LeavesJustTheTreesThatKeepTheRest) {
  int gains = 0;
  for (int seed = 0; seed < 300; ++seed) {
    const Problem problem = test::ruled_problem(seed, 5, 5);
    if (problem.roots() > 2) continue;
    const std::vector<Tree> trees = all_trees(problem);
    if (trees.empty()) continue;
    const Tree& tree = trees[Random(seed).below(trees.size())];
    const auto top = [&](const Parents& parent, Vertex v) {
      while (!problem.is_root(v) && !problem.is_root(parent[v])) v = parent[v];
      return v;
    };
    const Vertex gate = top(tree.parent, problem.size() - 1);
    std::vector<Vertex> region;
    for (Vertex v = 0; v < problem.size(); ++v) {
      if (top(tree.parent, v) != gate) region.push_back(v);
    }
    if (std::ssize(region) == problem.roots()) continue;
    Cost least = tree.cost;
    for (const auto& [parent, cost, detours] : trees) {
      bool keeps = true;
      for (Vertex v = 0; v < problem.size(); ++v) {
        keeps &= top(tree.parent, v) == gate ? parent[v] == tree.parent[v] : top(parent, v) != gate;
      }
      if (keeps) least = std::min(least, cost);
    }

    const heuristic::Landscape landscape(problem);
    const Problem part = RegionCutter(landscape).cut(tree.parent, region);
    Parents own(part.size(), kNoVertex);
    for (Vertex v = part.roots(); v < part.size(); ++v) {
      own[v] = std::ranges::find(region, tree.parent[region[v]]) - region.begin();
    }
    const Verdict verdict = check_tree(part, own);
    ASSERT_TRUE(verdict.valid()) << seed;
    ASSERT_EQ(verdict.cost - std::ranges::min(all_trees(part), {}, &Tree::cost).cost,
              tree.cost - least)
        << seed;
    ASSERT_EQ(verdict.cost - test::PlainHost(part).search(*make_engine(part, {})),
              tree.cost - least)
        << seed;
    gains += least < tree.cost ? 1 : 0;
  }
  EXPECT_GT(gains, 20);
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
