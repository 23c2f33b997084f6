#include "model/nearest.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>

#include "model/contraction.hpp"
#include "model/random.hpp"
#include "model/spanning_tree.hpp"
#include "model/survey.hpp"
#include "support/seeds.hpp"
#include "support/small_problems.hpp"

namespace cmst {
namespace {

constexpr double kFar = NearestIndex::kFar;

Problem of_any_form(int seed) {
  if (seed % 5 == 4) {
    Problem sites = test::sites_problem(seed, 3 + seed % 97, 5);
    sites.set_roots(3);
    return Contraction(sites).plain();
  }
  if (seed % 5 > 1) return test::sites_problem(seed, 1 + seed % 97, 5);
  const Problem matrix = test::small_problem(seed, 30);
  return seed % 5 == 0 ? matrix : test::as_edge_list(matrix);
}

TEST(NearestIndex, SkipsNothingBelowTheLimit) {
  for (int seed = 0; seed < test::seeds(600); ++seed) {
    const Problem problem = of_any_form(seed);
    Random random(seed);
    std::vector<double> weights(problem.size(), 0);
    const double slope = seed % 2 == 0 ? 0 : 2.4 * random.unit() - 1.2;
    for (Vertex v = 1; v < problem.size(); ++v) {
      if (problem.has_edge(kRoot, v)) weights[v] = slope * problem.cost(kRoot, v);
      if (random.chance(0.1)) weights[v] = kFar;
    }
    NearestIndex index(problem);
    index.set_weights(weights);
    for (Vertex u = 0; u < problem.size(); ++u) {
      const Vertex changed = random.below(problem.size());
      index.set_weight(changed, weights[changed] = weights[random.below(problem.size())]);
      // The limit falls to just above one edge's value, where a careless rounding would lose it.
      const Vertex mark = random.below(problem.size());
      const double last = std::nextafter(problem.cost(u, mark) + weights[mark], kFar);
      std::vector<int> visits(problem.size(), 0);
      index.search(u, kFar, [&](Vertex v, Cost cost) {
        EXPECT_TRUE(cost == problem.cost(u, v) && cost != kNoEdge && weights[v] != kFar);
        ++visits[v];
        return last;
      });
      problem.for_each_edge(u, [&](Vertex v, Cost cost) {
        ASSERT_LE(cost, problem.dearest_edge()) << seed;
        ASSERT_TRUE(visits[v] == 1 || (visits[v] == 0 && cost + weights[v] >= last)) << seed;
      });
    }
  }
}

TEST(NearestIndex, ListsTheNearestTerminals) {
  for (int seed = 0; seed < test::seeds(200); ++seed) {
    const Problem problem = of_any_form(seed);
    const NearestIndex index(problem);
    for (Vertex u = 0; u < problem.size(); ++u) {
      std::vector<Cost> expected;
      problem.for_each_edge(u, [&](Vertex v, Cost cost) {
        if (v != kRoot) expected.push_back(cost);
      });
      std::ranges::sort(expected);
      expected.resize(std::min<std::size_t>(expected.size(), u % 12));
      std::vector<Cost> found;
      for (const Vertex v : index.nearest(u, u % 12)) found.push_back(problem.cost(u, v));
      ASSERT_EQ(found, expected) << seed;
    }
  }
}

TEST(NearestIndex, VisitsFewOfManyDuplicates) {
  std::vector<geometry::Point> points(4000, {10, 50});
  std::fill_n(points.begin(), 2000, geometry::Point{40, 10});
  for (const auto kind : {geometry::Metric::Kind::kGeodesic, geometry::Metric::Kind::kFloor2d}) {
    const Problem problem(std::vector<Load>(4000, 1), 5, {kind, points}, 1);
    NearestIndex index(problem);
    for (Vertex v = 0; v < 2000; ++v) index.set_weight(v, kFar);
    int visits = 0;
    index.search(1, kFar, [&](Vertex, Cost cost) {
      ++visits;
      return static_cast<double>(cost);
    });
    EXPECT_TRUE(visits > 0 && visits < 20) << visits;
  }
}

TEST(SpanningTree, OfGroupsOfSitesIsThatOfTheirMatrix) {
  for (int seed = 0; seed < test::seeds(45); ++seed) {
    const Problem sites = test::sites_problem(seed, 260, 5);
    Random random(seed);
    std::vector<int> group(sites.size());
    for (int& g : group) g = random.below(10) / 4;
    const Parents parent = minimum_spanning_tree(sites, group);
    for (Vertex v = 1; v < sites.size(); ++v) {
      ASSERT_TRUE(parent[v] == kRoot || group[parent[v]] == group[v]) << seed;
    }
    ASSERT_EQ(check_tree(sites, parent).cost,
              check_tree(sites, minimum_spanning_tree(test::as_matrix(sites), group)).cost)
        << seed;
  }
}

TEST(SpanningTree, CostsWhatKruskalsDoes) {
  for (int seed = 0; seed < test::seeds(300); ++seed) {
    const Problem problem = of_any_form(seed);
    std::vector<Problem::Edge> edges;
    for (Vertex u = 0; u < problem.size(); ++u) {
      problem.for_each_edge(u, [&](Vertex v, Cost cost) { edges.push_back({u, v, cost}); });
    }
    std::ranges::sort(edges, {}, &Problem::Edge::cost);
    std::vector<int> part(problem.size());
    std::iota(part.begin(), part.end(), 0);
    Cost least = 0;
    for (const auto& [u, v, cost] : edges) {
      if (part[u] == part[v]) continue;
      least += cost;
      std::ranges::replace(part, int{part[u]}, int{part[v]});
    }
    const Verdict verdict = check_tree(problem, minimum_spanning_tree(problem));
    if (std::ranges::count(part, part[kRoot]) < problem.size()) {
      ASSERT_EQ(verdict.fault, Verdict::Fault::kNoParent) << seed;
    } else {
      ASSERT_TRUE(verdict.valid() || verdict.fault == Verdict::Fault::kOverCapacity) << seed;
      ASSERT_EQ(verdict.cost, least) << seed;
    }
  }
}

TEST(NearestIndex, LeavesOutTheEdgesThatASurveyBars) {
  const geometry::Metric line(geometry::Metric::Kind::kEuclidean,
                              {{0, 0}, {10, 0}, {20, 0}, {30, 0}, {40, 0}});
  Survey::Terms terms{.direct = std::make_shared<Problem>(std::vector<Load>(5, 1), 4, line, 1)};
  terms.edges.max_length = 15;
  const Problem problem = surveyed_problem(std::make_shared<Survey>(terms));
  EXPECT_EQ(NearestIndex(problem).nearest(4, 3), std::vector<Vertex>{3});
}

}  // namespace
}  // namespace cmst
