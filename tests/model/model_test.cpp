#include <gtest/gtest.h>

#include <algorithm>

#include "model/errors.hpp"
#include "support/oracle.hpp"
#include "support/small_problems.hpp"

namespace cmst {
namespace {

using Fault = Verdict::Fault;

// Edges 0-1, 1-2, 2-3 and 0-3; demands 1, 2 and 3.
Problem ring(Load capacity) {
  Problem problem({0, 1, 2, 3}, capacity);
  for (Vertex v = 0; v < 4; ++v) problem.set_cost(v, (v + 1) % 4, 10 + v);
  return problem;
}

TEST(CheckTree, GivesCostAndLoads) {
  const Verdict verdict = check_tree(ring(3), {kNoVertex, 0, 1, 0});
  EXPECT_TRUE(verdict.valid());
  EXPECT_EQ(verdict.cost, 34);
  EXPECT_EQ(verdict.load, (std::vector<Load>{6, 3, 2, 3}));
}

TEST(CheckTree, NamesEachFault) {
  const auto fault = [](const Parents& parent) {
    const Verdict verdict = check_tree(ring(3), parent);
    return std::pair(verdict.fault, verdict.vertex);
  };
  EXPECT_EQ(fault({kNoVertex, 0, 1}).first, Fault::kWrongSize);
  EXPECT_EQ(fault({kNoVertex, 0, 4, 0}), std::pair(Fault::kNoParent, 2));
  EXPECT_EQ(fault({kNoVertex, 0, 0, 0}), std::pair(Fault::kAbsentEdge, 2));
  EXPECT_EQ(fault({kNoVertex, 0, 3, 2}), std::pair(Fault::kCycle, 2));
  EXPECT_EQ(fault({kNoVertex, 0, 3, 0}), std::pair(Fault::kOverCapacity, 3));
}

TEST(Problem, RefusesWhatCouldOverflow) {
  EXPECT_THROW(Problem({0, kMaxSum, 1}, 1), InputError);
  EXPECT_THROW(Problem({0, -1}, 1), InputError);
  EXPECT_THROW(ring(3).set_cost(0, 1, kMaxSum), InputError);
  EXPECT_THROW(ring(3).set_cost(0, 1, -1), InputError);
}

TEST(Problem, SitesAndEdgesNeedNoTable) {
  std::vector<geometry::Point> points;
  std::vector<Problem::Edge> edges = {{5, 4, 1}, {7, 7, 0}};
  for (Vertex v = 0; v < kMaxVertices; ++v) {
    points.push_back({0.3 * v, 0.4 * v});
    edges.push_back({v, (v + 1) % kMaxVertices, 9});
  }
  const std::vector<Load> demands(kMaxVertices, 1);
  const geometry::Metric metric(geometry::Metric::Kind::kEuclidean, points);
  const Problem sites(demands, 2, metric, 10);
  EXPECT_EQ(sites.cost(100'000, 1), 499'995);
  EXPECT_FALSE(sites.has_edge(3, 3));
  EXPECT_FALSE(find_infeasibility(sites));
  const Problem list(demands, 2, edges);
  EXPECT_EQ(list.cost(4, 5), 1);
  EXPECT_EQ(list.cost(0, 100'000), 9);
  EXPECT_FALSE(list.has_edge(4, 6) || list.has_edge(7, 7));
  EXPECT_EQ(find_infeasibility(list).value().vertex, 3);
  EXPECT_THROW(Problem(demands, 2), InputError);
  EXPECT_THROW(Problem(demands, 2, metric, 1e9), InputError);
}

TEST(Infeasibility, NamesTheTerminal) {
  EXPECT_FALSE(find_infeasibility(ring(3)));
  EXPECT_EQ(find_infeasibility(ring(2)).value().kind, Infeasibility::Kind::kOverCapacity);
  Problem problem = ring(5);
  problem.set_cost(0, 3, kNoEdge);
  EXPECT_EQ(find_infeasibility(problem).value().kind, Infeasibility::Kind::kPathTooHeavy);
  problem.set_cost(2, 3, kNoEdge);
  EXPECT_EQ(find_infeasibility(problem).value().kind, Infeasibility::Kind::kUnreachable);
  EXPECT_EQ(find_infeasibility(problem).value().vertex, 3);
}

TEST(Oracle, AgreesWithTryingEveryTreeAndWithInfeasibility) {
  int infeasible = 0;
  for (int seed = 0; seed < 400; ++seed) {
    const Problem problem = test::small_problem(seed, 5);
    Cost least = kNoTree;
    test::for_each_tree(problem, [&](const Parents&, const Verdict& verdict) {
      least = std::min(least, verdict.cost);
    });
    ASSERT_EQ(test::subset_optimum(problem).cost, least) << seed;
    if (find_infeasibility(problem)) {
      ++infeasible;
      ASSERT_EQ(least, kNoTree) << seed;
    }
  }
  EXPECT_GT(infeasible, 5);
}

}  // namespace
}  // namespace cmst
