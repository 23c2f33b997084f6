#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>

#include "heuristic/esau_williams.hpp"
#include "heuristic/starting_tree.hpp"
#include "model/random.hpp"
#include "model/spanning_tree.hpp"
#include "support/oracle.hpp"
#include "support/seeds.hpp"
#include "support/small_problems.hpp"

namespace cmst::heuristic {
namespace {

// The method as printed: each round tries every pair. A group is named by its lowest terminal.
std::pair<Grouping, Cost> textbook_savings(const Problem& problem) {
  Grouping group(problem.size());
  std::iota(group.begin(), group.end(), 0);
  std::vector<Load> load = problem.demands();
  std::vector<Cost> gate(problem.size(), 0);
  for (Vertex v = 1; v < problem.size(); ++v) gate[v] = problem.cost(kRoot, v);
  for (Cost total = std::reduce(gate.begin(), gate.end());;) {
    Cost most = 0;
    int a = 0;
    int b = 0;
    for (Vertex u = 1; u < problem.size(); ++u) {
      for (Vertex v = 1; v < problem.size(); ++v) {
        if (group[u] == group[v] || load[group[u]] + load[group[v]] > problem.capacity()) continue;
        if (gate[group[u]] - problem.cost(u, v) <= most) continue;
        most = gate[group[u]] - problem.cost(u, v);
        a = std::min(group[u], group[v]);
        b = std::max(group[u], group[v]);
      }
    }
    if (most == 0) return {group, total};
    total -= most;
    load[a] += load[b];
    gate[a] = std::min(gate[a], gate[b]);
    std::ranges::replace(group, b, a);
  }
}

// Three villages, at a scale that leaves no ties.
Problem villages(int seed, int terminals) {
  Random random(seed);
  std::vector<geometry::Point> points;
  std::vector<Load> demands;
  for (int v = 0; v <= terminals; ++v) {
    const geometry::Point centre = v < 4 ? geometry::Point{} : points[1 + random.below(3)];
    const double spread = v < 4 ? 1 : 0.05;
    points.push_back({centre.x + spread * random.unit(), centre.y + spread * random.unit()});
    demands.push_back(seed % 2 == 0 ? 1 : random.below(4));
  }
  return {demands, 3 + random.below(terminals), {geometry::Metric::Kind::kEuclidean, points}, 1e12};
}

TEST(EsauWilliams, IsTheTextbooksOverAllEdges) {
  for (int seed = 0; seed < test::seeds(40); ++seed) {
    const Problem sites = villages(seed, 60);
    const Problem problem = seed % 3 == 0 ? test::as_matrix(sites) : sites;
    const auto [expected, cost] = textbook_savings(problem);
    for (const int nearest : {0, 3, Landscape::kNearest}) {
      const Landscape landscape(problem, nearest);
      const Grouping found = esau_williams(landscape);
      for (Vertex v = 1; v < problem.size(); ++v) {
        ASSERT_EQ(std::find(found.begin() + 1, found.end(), found[v]) - found.begin(), expected[v])
            << seed;
      }
      ASSERT_LE(first_tree(landscape).cost, cost) << seed;
    }
  }
}

TEST(FirstTree, IsTheSpanningTreeIfThatFits) {
  for (int seed = 0; seed < test::seeds(45); ++seed) {
    const Problem problem = test::sites_problem(seed, 150, 450);
    ASSERT_EQ(first_tree(Landscape(problem)).parent, minimum_spanning_tree(problem)) << seed;
  }
}

TEST(FirstTree, IsValidAndExistsOnSmallProblemsThatHaveOne) {
  for (int seed = 0; seed < test::seeds(500); ++seed) {
    const Problem problem = test::small_problem(seed, 9);
    const Tree tree = first_tree(Landscape(problem));
    ASSERT_EQ(tree.exists(), test::subset_optimum(problem).exists()) << seed;
    if (!tree.exists()) continue;
    const Verdict verdict = check_tree(problem, tree.parent);
    ASSERT_TRUE(verdict.valid() && verdict.cost == tree.cost) << seed;
  }
}

// A lattice of streets that is fed along one side. Each feeder must take exactly one street's
// worth.
TEST(FirstTree, IsFoundWhereFewTerminalsReachTheRoot) {
  constexpr int kSide = 12;
  constexpr Cost kStandsForNone = 1'000'000'000;
  for (int seed = 0; seed < 4; ++seed) {
    Random random(seed);
    std::vector<Problem::Edge> edges;
    for (Vertex v = 1; v <= kSide * kSide; ++v) {
      edges.push_back({v, std::max(kRoot, v - kSide), random.between(10, 99)});
      if (v % kSide != 0) edges.push_back({v, v + 1, random.between(10, 99)});
      for (Vertex u = 0; u < v && seed % 2 == 0; ++u) edges.push_back({u, v, kStandsForNone});
    }
    const Problem problem(std::vector<Load>(kSide * kSide + 1, 1), kSide, edges);
    EXPECT_LT(first_tree(Landscape(problem)).cost, kStandsForNone) << seed;
  }
}

}  // namespace
}  // namespace cmst::heuristic
