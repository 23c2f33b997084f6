#include <gtest/gtest.h>

#include <algorithm>
#include <fstream>
#include <string>

#include "heuristic/annealer.hpp"
#include "heuristic/esau_williams.hpp"
#include "heuristic/starting_tree.hpp"
#include "support/oracle.hpp"
#include "support/seeds.hpp"
#include "support/small_problems.hpp"

namespace cmst::heuristic {
namespace {

// The cost of the same groups, spanned anew.
double respanned_cost(const Landscape& landscape, const Forest& forest) {
  Grouping grouping(landscape.problem().size());
  for (Vertex v = 1; v < landscape.problem().size(); ++v) grouping[v] = forest.group_of(v);
  Forest fresh(landscape);
  fresh.assign(grouping);
  return fresh.cost();
}

TEST(Forest, PredictsEachInsertionAndKeepsMinimumSpanningTrees) {
  for (int seed = 0; seed < 30; ++seed) {
    const Problem problem = test::corner_problem(seed, 25, 30, 9);
    const Landscape landscape(problem);
    Forest forest(landscape);
    forest.assign(esau_williams(landscape));
    Random random(seed);
    for (int move = 0; move < 100; ++move) {
      const Vertex v = 1 + random.below(25);
      const int g = forest.group_of(1 + random.below(25));
      forest.remove({&v, 1});
      const double predicted = forest.cost() + forest.insertion_cost(v, g);
      forest.insert(v, g);
      ASSERT_EQ(forest.cost(), predicted);
      ASSERT_EQ(forest.cost(), respanned_cost(landscape, forest));
      forest.commit();
    }
  }
}

TEST(RuinRecreate, KeepsTheAccountsAndCanBeTakenBack) {
  for (int seed = 0; seed < 30; ++seed) {
    const Problem problem = test::corner_problem(seed, 30, 10 + seed, 9);
    const Landscape landscape(problem);
    Forest forest(landscape);
    forest.assign(esau_williams(landscape));
    Random random(seed);
    RuinRecreate mover(landscape, forest, random);
    for (int move = 0; move < 100; ++move) {
      const Parents before = forest.parents();
      mover.move(5);
      const Verdict verdict = check_tree(problem, forest.parents());
      ASSERT_EQ(verdict.valid(), forest.overload() == 0);
      ASSERT_EQ(static_cast<double>(verdict.cost), forest.cost());
      if (move % 2 == 0) {
        forest.rollback();
        ASSERT_EQ(forest.parents(), before);
      }
      forest.commit();
    }
  }
}

TEST(Rehanger, KeepsTheAccountsAndMostlyFindsTheOptimum) {
  int feasible = 0;
  int optimal = 0;
  for (int seed = 0; seed < test::seeds(200); ++seed) {
    const Problem problem = test::small_problem(seed, 9, 2);
    const Tree optimum = test::subset_optimum(problem);
    if (!optimum.exists()) continue;
    const Landscape landscape(problem);
    Rehanger rehanger(landscape, seed);
    rehanger.start(landscape.spanning_tree());
    for (int step = 0; step < 10'000; ++step) rehanger.step(landscape.grain() / 2);
    ++feasible;
    if (!rehanger.best().exists()) continue;
    const Verdict verdict = check_tree(problem, rehanger.best().parent);
    ASSERT_TRUE(verdict.valid() && verdict.cost == rehanger.best().cost) << seed;
    optimal += verdict.cost == optimum.cost ? 1 : 0;
  }
  EXPECT_GT(optimal, feasible * 3 / 4);
}

// Six villages of 60 houses, far apart.
Problem six_villages(Load capacity) {
  std::ifstream file(CMST_SOURCE_DIR "/tests/heuristic/villages.csv");
  std::string label;
  std::getline(file, label);
  std::vector<geometry::Point> points;
  char comma = 0;
  for (geometry::Point at; std::getline(file, label, ',') >> at.x >> comma >> at.y;) {
    points.push_back(at);
  }
  return {std::vector<Load>(points.size(), 1),
          capacity,
          {geometry::Metric::Kind::kEuclidean, points},
          1};
}

TEST(FirstTree, JoinsVillages) {
  EXPECT_EQ(first_tree(Landscape(six_villages(360))).cost, 263'385);
  EXPECT_LE(first_tree(Landscape(six_villages(120))).cost, 397'909);
}

// No two whole villages fit a subtree, so Esau-Williams gives each its own root edge.
TEST(Annealer, SplitsVillagesBetweenSubtrees) {
  const Problem problem = six_villages(100);
  const Landscape landscape(problem);
  const Tree first = first_tree(landscape);
  Annealer annealer(landscape, 1);
  for (int run = 0; run < 6 && annealer.best().cost >= first.cost * 95 / 100; ++run) {
    annealer.start(subtrees_of(first.parent), 2000, 1);
    annealer.advance(2000);
  }
  EXPECT_LT(annealer.best().cost, first.cost * 95 / 100);
}

TEST(Annealer, ImprovesALargeProblemInAFewMovesATerminal) {
  const Problem problem = test::corner_problem(1, 600, 10);
  const Landscape landscape(problem);
  const Tree first = first_tree(landscape);
  Annealer annealer(landscape, 1);
  annealer.start(subtrees_of(first.parent), 3000, 0.3);
  while (annealer.running()) annealer.advance(32);
  EXPECT_LT(annealer.best().cost, first.cost);
  EXPECT_EQ(check_tree(problem, annealer.best().parent).cost, annealer.best().cost);
}

TEST(StartingTree, IsValidAndNearlyAlwaysOptimalOnSmallProblems) {
  int feasible = 0;
  int optimal = 0;
  for (int seed = 0; seed < 500; ++seed) {
    const Problem problem = test::small_problem(seed, 11);
    const Tree optimum = test::subset_optimum(problem);
    const Tree tree = starting_tree(problem, seed, [] { return false; });
    if (tree.exists()) {
      const Verdict verdict = check_tree(problem, tree.parent);
      ASSERT_TRUE(verdict.valid() && verdict.cost == tree.cost) << seed;
    }
    feasible += optimum.exists() ? 1 : 0;
    optimal += optimum.exists() && tree.cost == optimum.cost ? 1 : 0;
  }
  EXPECT_GT(optimal, feasible * 95 / 100);
}

TEST(StartingTree, GivesATreeEvenIfStoppedAtOnce) {
  const Problem problem = test::corner_problem(1, 300, 10);
  EXPECT_TRUE(check_tree(problem, starting_tree(problem, 1, [] { return true; }).parent).valid());
}

TEST(Archive, KeepsTheSubtreesOfTheBestSolutionsOnce) {
  Archive archive(4);
  for (const Vertex v : {5, 4, 3, 2, 1, 1}) archive.add({{{v, kRoot, 0}}}, v);
  std::vector<Vertex> kept;
  for (const Archive::Entry* entry : archive.best(10)) kept.push_back(entry->members[0].vertex);
  EXPECT_EQ(kept, (std::vector<Vertex>{1, 2, 3}));
}

}  // namespace
}  // namespace cmst::heuristic
