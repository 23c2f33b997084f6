#include "detours/bender.hpp"

#include <gtest/gtest.h>

#include <numbers>

#include "detours/detour_costs.hpp"
#include "detours/scenes.hpp"
#include "heuristic/ruled_annealer.hpp"
#include "heuristic/starting_tree.hpp"
#include "support/seeds.hpp"

namespace cmst::detours {
namespace {

using geometry::Point;
using test::DetourScene;

// Short strings of near sites, whose feeders go to any root.
Parents random_strings(const DetourScene& scene, Random& random) {
  const int size = static_cast<int>(scene.sites.size());
  Parents parent(size, kNoVertex);
  for (Vertex top = scene.roots; top < size; ++top) {
    if (parent[top] != kNoVertex) continue;
    parent[top] = random.below(scene.roots);
    Vertex last = top;
    for (Load load = 1; load < scene.capacity; ++load) {
      Vertex next = kNoVertex;
      const auto way = [&](Vertex v) {
        return geometry::slow::distance(scene.sites[last], scene.sites[v]);
      };
      for (Vertex v = scene.roots; v < size; ++v) {
        if (parent[v] == kNoVertex && (next == kNoVertex || way(v) < way(next))) next = v;
      }
      if (next != kNoVertex) parent[next] = std::exchange(last, next);
    }
  }
  return parent;
}

TEST(Bender, MakesSoundLayouts) {
  const int seeds = test::seeds(300);
  int laid = 0;
  int bent = 0;
  for (int seed = 0; seed < seeds; ++seed) {
    SCOPED_TRACE(seed);
    const DetourScene scene(seed, 7, 4 + seed % 5);
    const Problem problem = scene.problem();
    Random random(seed);
    const Tree layout = Bender(problem).bend(random_strings(scene, random));
    if (!layout.exists()) continue;
    scene.expect_sound(layout);
    ++laid;
    bent += layout.detours.empty() ? 0 : 1;
  }
  EXPECT_GT(laid, seeds * 9 / 10);
  EXPECT_GT(bent, seeds / 3);
}

// The feeder from `root` to the last site, among these cables, with up to two bends at sites.
double shortest_feeder(const std::vector<Point>& sites, std::vector<std::vector<Point>> cables) {
  double shortest = HUGE_VAL;
  cables.emplace_back();
  for (const Point first : sites) {
    for (const Point second : sites) {
      std::vector<Point>& feeder = cables.back() = {sites.front(), first, second, sites.back()};
      feeder.erase(std::unique(feeder.begin(), feeder.end()), feeder.end());
      double length = 0;
      for (std::size_t i = 1; i < feeder.size(); ++i)
        length += geometry::slow::distance(feeder[i - 1], feeder[i]);
      if (length < shortest && test::separable(cables)) shortest = length;
    }
  }
  return shortest;
}

TEST(Router, FindsTheShortestWayAroundStrings) {
  int longer_than_straight = 0;
  for (int seed = 0; seed < test::seeds(300); ++seed) {
    const std::vector<Point> sites = DetourScene(seed, 7, 4).sites;
    const geometry::Routes routes(sites, 1, {});
    geometry::Router router(routes, 0, 8, 0);
    std::vector<std::vector<Point>> cables;
    const int last = static_cast<int>(sites.size()) - 1;
    for (int v = 2; v <= last; ++v) {
      cables.push_back({sites[v - 1], sites[v]});
      if (v % 3 == 1 || !test::separable(cables) || routes.site_within(v - 1, v, 1e-6)) {
        cables.pop_back();
      } else {
        router.lay(v - 1, {}, v);
      }
    }
    const auto course = router.find(0, last, HUGE_VAL);
    ASSERT_TRUE(course) << seed;
    const double length = routes.length(0, last) + course->extra;
    const double shortest = shortest_feeder(sites, cables);
    EXPECT_LE(length, shortest + 1e-9) << seed;
    if (course->bends.size() <= 2) {
      EXPECT_NEAR(length, shortest, 1e-9) << seed;
    }
    longer_than_straight += course->extra > 1e-9 ? 1 : 0;
  }
  EXPECT_GT(longer_than_straight, test::seeds(50));
}

TEST(Bender, RoundsACircleAlmostAsTightlyAsAnArc) {
  DetourScene scene(0, 2, 4);
  scene.sites = {{0, 0}, {10, 0}, {20, 0}};
  scene.zones.clear();
  scene.roots = 1;
  scene.clearance = 5;
  const Problem problem = scene.problem();
  const Tree layout = Bender(problem).bend({kNoVertex, 0, 0});
  scene.expect_sound(layout);
  const double least = 10 + 2 * std::sqrt(75.0) + 5 * std::numbers::pi / 3;
  EXPECT_GE(layout.cost, std::floor(DetourScene::kScale * least));
  EXPECT_LE(layout.cost, DetourScene::kScale * least * 1.001);
}

TEST(DetourCosts, FollowTheAnnealersTrials) {
  int with_detours = 0;
  for (int seed = 0; seed < test::seeds(30); ++seed) {
    const DetourScene scene(seed, 20, 40);
    const Problem problem = scene.problem();
    const Problem relaxed = rules::Detours::relaxed(problem);
    const heuristic::Landscape landscape(relaxed);
    DetourCosts costs(problem);
    heuristic::RuledAnnealer annealer(landscape, seed);
    annealer.charge(costs);
    Random random(seed);
    annealer.hold(random_strings(scene, random));
    annealer.start(problem.terminals(), 15, 1);
    annealer.advance(HUGE_VAL);

    heuristic::Wiring wiring(relaxed);
    wiring.assign(annealer.tree());
    DetourCosts afresh(problem);
    afresh.follow(wiring);
    EXPECT_EQ(annealer.merit().cost, wiring.cost() + afresh.cost()) << seed;
    with_detours += afresh.cost() > 0 ? 1 : 0;
  }
  EXPECT_GT(with_detours, 0);
}

TEST(CheckLayout, RefusesDetoursThatBreakARule) {
  DetourScene scene(0, 3, 4);
  scene.sites = {{0, 0}, {4, -1}, {4, 1}, {8, 0}};
  scene.zones = {{false, {{3, 5}, {5, 5}, {4, 7}}}};
  scene.roots = 1;
  scene.capacity = 2;
  scene.clearance = 0.5;
  scene.uncrossed = true;
  const Problem problem = scene.problem();
  const auto fault = [&](std::vector<Point> bends, Link link = {0, 3}) {
    const Verdict verdict =
        rules::check_layout(problem, {{kNoVertex, 0, 1, 0}, 0, {{link, std::move(bends)}}});
    return verdict.valid() ? std::to_string(verdict.cost) : verdict.finding.text;
  };
  EXPECT_EQ(fault({{4, 3}}), "16123");
  for (const auto& [text, part] : {std::pair(fault({}), "crosses"),
                                   {fault({{4, 1.2}}), "clearance"},
                                   {fault({{4, 6}}), "obstacle"},
                                   {fault({{4, 3}, {2, 3}, {3, 1.8}, {3, 4}}), "itself"},
                                   {fault({{4, 1e300}}), "overflow"},
                                   {fault({{4, 3}}, {2, 3}), "not its edges'"}}) {
    EXPECT_NE(text.find(part), std::string::npos) << text;
  }
}

}  // namespace
}  // namespace cmst::detours
