#include "model/survey.hpp"

#include <gtest/gtest.h>

#include <thread>

#include "detours/scenes.hpp"
#include "model/spanning_tree.hpp"
#include "search/codec.hpp"
#include "search/messages.hpp"

namespace cmst {
namespace {

// More sites than are surveyed at once, among a row of obstacles.
test::DetourScene many_sites() {
  test::DetourScene scene(1, kMaxSurveyedVertices + 20, 60);
  scene.roots = 1;
  scene.capacity = 8;
  scene.clearance = 0.2;
  scene.uncrossed = false;
  scene.zones.clear();
  for (double west = 5; west < 60; west += 12)
    scene.zones.push_back({false, {{west, 10}, {west + 1, 10}, {west + 1, 45}, {west, 45}}});
  return scene;
}

TEST(Survey, GivesTheSameCostsInAnyOrderOnAnyThreadOrRank) {
  const test::DetourScene scene = many_sites();
  const Problem shared = scene.problem(false);
  std::vector<Link> pairs;
  Random random(1);
  while (pairs.size() < 4000)
    pairs.push_back({random.below(shared.size()), random.below(shared.size())});
  std::vector<std::vector<Cost>> costs(3, std::vector<Cost>(pairs.size()));
  {
    std::vector<std::jthread> threads;
    for (std::size_t k = 0; k < costs.size(); ++k) {
      threads.emplace_back([&, k] {
        for (std::size_t step = 0; step < pairs.size(); ++step) {
          const std::size_t i = k == 0 ? pairs.size() - 1 - step : step;
          costs[k][i] = shared.cost(pairs[i].child, pairs[i].parent);
        }
      });
    }
  }
  const search::ToWorker job = search::Job{std::make_shared<Problem>(shared), {}, {}};
  const auto sent =
      std::get<search::Job>(search::decode<search::ToWorker>(search::encode(job))).problem;
  const geometry::Routes& routes = *sent->survey()->terms().routes;
  int bent = 0;
  for (std::size_t i = 0; i < pairs.size(); ++i) {
    const auto [u, v] = pairs[i];
    const Cost cost = sent->cost(u, v);
    for (const std::vector<Cost>& own : costs) ASSERT_EQ(own[i], cost);
    if (u == v || i % 8 != 0) continue;
    double nearest = HUGE_VAL;
    const std::vector<geometry::Point> route = routes.points(u, v);
    for (Vertex w = 0; w < shared.size(); ++w) {
      if (w != u && w != v)
        nearest = std::min(nearest, geometry::slow::distance_to_line(route, scene.sites[w]));
    }
    if (std::abs(nearest - scene.clearance) < 1e-9) continue;
    ASSERT_EQ(cost, nearest < scene.clearance ? kNoEdge : std::llround(1000 * routes.length(u, v)));
    ASSERT_TRUE(cost == kNoEdge || cost <= sent->dearest_edge());
    bent += routes.bends(u, v) ? 1 : 0;
  }
  EXPECT_GT(bent, 100);
}

TEST(Survey, LetsTheIndexFindTheSpanningTreeOfAllPairs) {
  test::DetourScene scene = many_sites();
  const Problem lazy = scene.problem(false);
  Problem matrix(lazy.demands(), lazy.capacity());
  for (Vertex v = 1; v < lazy.size(); ++v) {
    for (Vertex u = 0; u < v; ++u) matrix.set_cost(u, v, lazy.cost(u, v));
  }
  EXPECT_EQ(check_tree(lazy, minimum_spanning_tree(lazy)).cost,
            check_tree(matrix, minimum_spanning_tree(matrix)).cost);

  // Groups in pieces, some of which see no root.
  std::vector<int> group(lazy.size());
  for (Vertex v = 0; v < lazy.size(); ++v) group[v] = v % 150;
  const Verdict grouped = check_tree(lazy, minimum_spanning_tree(lazy, group));
  EXPECT_TRUE(grouped.valid() || grouped.fault == Verdict::Fault::kOverCapacity);

  scene.sites.back() = {5.5, 20};
  const std::optional<Infeasibility> cause = find_infeasibility(scene.problem(false));
  ASSERT_TRUE(cause);
  EXPECT_EQ(cause->kind, Infeasibility::Kind::kUnreachable);
  EXPECT_EQ(cause->vertex, lazy.size() - 1);
}

TEST(PairMemo, NeverGivesAnotherPairsValue) {
  const geometry::PairMemo<double> memo(100'001, 16);
  Random random(1);
  int found = 0;
  for (int trial = 0; trial < 5000; ++trial) {
    const int a = random.below(4) * 33'333;
    const int b = random.below(12);
    const double value = 0.1 * std::max(a, b) - 1e9 * std::min(a, b);
    ASSERT_EQ(memo.get(a, b, [&] { return ++found, value; }), value);
  }
  EXPECT_GT(found, 48);
  EXPECT_LT(found, 4500);
}

}  // namespace
}  // namespace cmst
