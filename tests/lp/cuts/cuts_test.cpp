#include <gtest/gtest.h>

#include <map>

#include "lp/bound/quick_bound.hpp"
#include "lp/cuts/cluster_cuts.hpp"
#include "lp/cuts/cut_store.hpp"
#include "lp/cuts/set_cuts.hpp"
#include "lp/cuts/subset_rows.hpp"
#include "lp/fixtures.hpp"
#include "support/oracle.hpp"
#include "support/seeds.hpp"
#include "support/small_problems.hpp"

namespace cmst::lp {
namespace {

std::vector<Row> every_cut(const Network& network) {
  std::vector<Row> cuts;
  for (unsigned mask = 1; mask < 1U << network.terminals(); ++mask) {
    std::vector<Vertex> set = terminals_in(mask);
    cuts.push_back(capacity_cut(network, set, Form::kEntering));
    cuts.push_back(capacity_cut(network, set, Form::kInside));
    cuts.push_back(multistar_cut(network, set));
    for (int denominator = 2; denominator <= 5; ++denominator) {
      for (int numerator = 1; numerator < denominator; ++numerator) {
        cuts.push_back(extended_cut(network, set, numerator, denominator));
      }
      cuts.push_back(subset_row_cut(network, set, denominator));
      std::vector<Vertex> doubled = set;
      doubled.push_back(set.front());
      cuts.push_back(subset_row_cut(network, doubled, denominator));
    }
  }
  return cuts;
}

std::vector<Column> split_by_subtree(const Column& steps, const Parents& parent) {
  std::vector<Column> subtrees(parent.size());
  for (const Step& step : steps) {
    Vertex top = step.head;
    while (parent[top] != kRoot) top = parent[top];
    subtrees[top].push_back(step);
  }
  std::erase(subtrees, Column{});
  return subtrees;
}

TEST(Cuts, EveryFamilyHoldsForEveryTree) {
  std::map<Row::Kind, int> tight;
  for (int seed = 0; seed < test::seeds(80); ++seed) {
    // Huge demands make the multistar cuts coarse.
    const Problem problem = seed % 8 == 0 ? test::corner_problem(seed, 5, 2'000'000, 900'000)
                                          : test::small_problem(seed, 5, 3);
    const Network network(problem);
    const std::vector<Row> cuts = every_cut(network);
    test::for_each_tree(problem, [&](const Parents& parent, const Verdict&) {
      const auto subtrees = split_by_subtree(steps_of(network, parent), parent);
      for (const Row& cut : cuts) {
        Load sum = 0;
        for (const Column& subtree : subtrees) sum += cut.coefficient(network, subtree);
        if (sum < cut.rhs) FAIL() << "seed " << seed << ", kind " << static_cast<int>(cut.kind);
        if (sum == cut.rhs) ++tight[cut.kind];
      }
    });
  }
  EXPECT_EQ(tight.size(), 5);
}

TEST(Cuts, AnOverloadedPathIsCutOffAndTheCutIsFoundAgainInTheStore) {
  const Problem problem = test::corner_problem(1, 7, 3);
  const Network network(problem);
  std::vector<Share> path;
  for (Vertex v = 1; v <= 7; ++v)
    path.push_back({std::make_shared<Column>(Column{{v - 1, v, 0}}), 1});
  LooseEffort effort(problem);
  Random random(1);
  const Support support(network, path);
  const auto cuts = separate_set_cuts(network, Formulation::kArcs, false, support, random, effort);
  ASSERT_FALSE(cuts.empty());
  CutStore store(network);
  store.remember(std::make_shared<Row>(capacity_cut(network, {1, 2}, Form::kInside)));
  for (const RowPtr& cut : cuts) {
    EXPECT_LT(slack_of(network, *cut, path), -0.01);
    store.remember(cut);
  }
  EXPECT_EQ(store.violated(support, 100, effort).size(), cuts.size());
}

TEST(Cuts, ThreeHalfPairsAreCutOffByASubsetRow) {
  const Problem problem = test::corner_problem(1, 3, 2);
  const Network network(problem);
  std::vector<Share> pairs;
  for (Vertex v = 1; v <= 3; ++v) {
    pairs.push_back({std::make_shared<Column>(Column{{kRoot, v, 2}, {v, v % 3 + 1, 1}}), 0.5});
  }
  LooseEffort effort(problem);
  Random random(1);
  const auto cuts = separate_subset_rows(network, pairs, true, random, effort);
  ASSERT_EQ(cuts.size(), 1);
  EXPECT_EQ(slack_of(network, *cuts.front(), pairs), -0.5);
}

// Each village's houses point at each other in pairs, so no edge of the solution leads from one
// pair to the next.
TEST(Cuts, AVillageIsFoundThoughTheSolutionFallsApartInIt) {
  Problem problem(std::vector<Load>(9, 1), 3);
  std::vector<Share> pairs;
  for (Vertex v = 1; v <= 8; ++v) {
    for (Vertex u = 0; u < v; ++u)
      problem.set_cost(u, v, u == kRoot ? 100 : (u <= 4) == (v <= 4) ? 1 : 150);
    pairs.push_back({std::make_shared<Column>(Column{{((v - 1) ^ 1) + 1, v, 0}}), 1});
  }
  const Network network(problem);
  LooseEffort effort(problem);
  const auto sets = ClusterCuts(network).violated(Support(network, pairs), effort);
  for (const auto& set : sets) {
    EXPECT_LT(slack_of(network, capacity_cut(network, set, Form::kEntering), pairs), 0);
  }
  EXPECT_EQ(std::ranges::count(sets, std::vector<Vertex>{1, 2, 3, 4}), 1);
}

TEST(QuickBound, NeverPassesTheOptimumAndOftenMeetsIt) {
  int met = 0;
  for (int seed = 0; seed < test::seeds(3000); ++seed) {
    const Problem problem = test::small_problem(seed, 8);
    if (find_infeasibility(problem)) continue;
    const Cost optimum = test::subset_optimum(problem).cost;
    ASSERT_LE(quick_bound(problem), optimum) << seed;
    met += quick_bound(problem) == optimum ? 1 : 0;
  }
  EXPECT_GT(met, test::seeds(300));
}

TEST(CanonicalSubtrees, KeepAnOptimalTreeOnUsableArcs) {
  for (int seed = 0; seed < test::seeds(2000); ++seed) {
    const Problem problem = test::small_problem(seed, 8);
    const Tree optimum = test::subset_optimum(problem);
    if (!optimum.exists()) continue;
    const Network network(problem);
    Parents parent(problem.size(), kNoVertex);
    Cost units = 0;
    for (const Column& subtree : elementary_subtrees_of(network, optimum.parent)) {
      ASSERT_TRUE(is_elementary(network, subtree)) << seed;
      for (const Step& step : subtree) {
        ASSERT_TRUE(network.usable(step.tail, step.head)) << seed;
        parent[step.head] = step.tail;
        units += network.units(step.tail, step.head);
      }
    }
    const Verdict verdict = check_tree(problem, parent);
    ASSERT_TRUE(verdict.valid()) << seed;
    ASSERT_EQ(verdict.cost, optimum.cost) << seed;
    ASSERT_EQ(network.cost_of(static_cast<double>(units)), optimum.cost) << seed;
    ASSERT_EQ(network.target(optimum.cost), units - 1) << seed;
  }
}

}  // namespace
}  // namespace cmst::lp
