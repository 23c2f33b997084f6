#include "rules/rules.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "model/random.hpp"
#include "support/oracle.hpp"
#include "support/ruled_problems.hpp"
#include "support/seeds.hpp"
#include "support/small_problems.hpp"

namespace cmst::rules {
namespace {

using geometry::Point;

std::vector<Load> loads_in(const Problem& problem, const Parents& parent) {
  std::vector<Load> load(problem.size(), 0);
  for (Vertex v = 0; v < problem.size(); ++v) {
    for (Vertex u = v; u != kNoVertex; u = parent[u]) load[u] += problem.demand(v);
  }
  return load;
}

// For the generator's whole coordinates, from where along each the two lines meet.
bool cross_by_hand(Point a, Point b, Point c, Point d) {
  const double across = (b.x - a.x) * (d.y - c.y) - (b.y - a.y) * (d.x - c.x);
  const double s = ((c.x - a.x) * (d.y - c.y) - (c.y - a.y) * (d.x - c.x)) / across;
  const double t = ((c.x - a.x) * (b.y - a.y) - (c.y - a.y) * (b.x - a.x)) / across;
  return across != 0 && s > 0 && s < 1 && t > 0 && t < 1;
}

// The manual's words for each rule, with the numbers in its code.
bool obeys(const Rule& rule, const Problem& problem, const Parents& parent) {
  const RuleCode code = rule.code();
  const std::vector<Load> load = loads_in(problem, parent);
  const auto at = rule.sites();
  bool good = true;
  Load feeders = 0;
  for (Vertex v = 0; v < problem.size(); ++v) {
    const Load children = std::ranges::count(parent, v);
    if (problem.is_root(v)) {
      feeders += children;
      if (code.name == "max-feeders")
        good &= children <= code.whole[v] && feeders <= code.whole.back();
      if (code.name == "max-load") good &= load[v] <= code.whole[v];
      continue;
    }
    if (code.name == "max-degree") good &= children + 1 <= code.whole[0];
    for (Vertex u = problem.roots(); u < v && code.name == "no-crossings"; ++u) {
      good &= !cross_by_hand(at[u], at[parent[u]], at[v], at[parent[v]]);
    }
  }
  return good;
}

std::vector<Use> uses_in(const Problem& problem, const std::vector<Parents>& trees) {
  std::map<Link, Use> by_link;
  const double share = 1.0 / static_cast<double>(trees.size());
  for (const Parents& parent : trees) {
    const std::vector<Load> load = loads_in(problem, parent);
    for (Vertex v = problem.roots(); v < problem.size(); ++v) {
      Use& use = by_link.try_emplace({parent[v], v}, Use{{parent[v], v}, 0, 0}).first->second;
      use.value += share;
      use.load += share * static_cast<double>(load[v]);
    }
  }
  std::vector<Use> uses;
  uses.reserve(by_link.size());
  for (const auto& [link, use] : by_link) uses.push_back(use);
  return uses;
}

double amount(const Limit& limit, const std::vector<Use>& uses) {
  double sum = 0;
  for (const Use& use : uses) {
    sum += std::ranges::count(limit.links, use.link) * (limit.by_load ? use.load : use.value);
  }
  return sum;
}

// All trees within the capacity, whatever the rules say.
std::vector<Parents> trees_of(const Problem& problem) {
  Problem bare = test::as_matrix(problem);
  bare.set_roots(problem.roots());
  std::vector<Parents> trees;
  test::for_each_tree(bare, [&](const Parents& tree, const Verdict&) { trees.push_back(tree); });
  return trees;
}

TEST(Rules, CheckTallyLimitsAndObstacleAgreeWithTheDefinition) {
  std::map<std::string, int> breaches;
  for (int seed = 0; seed < test::seeds(200); ++seed) {
    SCOPED_TRACE(seed);
    const Problem problem = test::ruled_problem(seed, 4);
    const std::vector<Parents> trees = trees_of(problem);
    for (const RulePtr& original : problem.rules()) {
      const RulePtr rule = from_code(original->code());
      ASSERT_EQ(rule->code(), original->code());
      const auto tally = rule->tally(problem);
      for (const Parents& parent : trees) {
        const bool good = obeys(*original, problem, parent);
        breaches[rule->name()] += good ? 0 : 1;
        ASSERT_EQ(!rule->check(problem, parent, loads_in(problem, parent)), good);
        ASSERT_FALSE(good && rule->obstacle(problem));
        const std::vector<Use> uses = uses_in(problem, {parent});
        std::vector<Limit> limits;
        rule->find_limits(problem, uses, 0.01, limits);
        ASSERT_EQ(limits.empty(), good);
        if (!tally) continue;
        for (const Use& use : uses) tally->add(use.link, std::llround(use.load));
        ASSERT_EQ(tally->excess() == 0, good);
        for (const Use& use : uses) tally->remove(use.link, std::llround(use.load));
      }
    }
  }
  for (const char* name : {"max-feeders", "max-load", "max-degree", "no-crossings"}) {
    EXPECT_GT(breaches[name], 0) << name;
  }
}

TEST(Rules, ALimitCutsOffItsFractionalTreeAndNoTreeThatObeys) {
  int found = 0;
  for (int seed = 0; seed < test::seeds(150); ++seed) {
    const Problem problem = test::ruled_problem(seed, 4, 4);
    const std::vector<Parents> trees = trees_of(problem);
    if (trees.empty()) continue;
    Random random(seed);
    const auto any = [&] { return trees[random.below(static_cast<int>(trees.size()))]; };
    for (const RulePtr& rule : problem.rules()) {
      std::vector<Limit> limits;
      for (int mix = 0; mix < 6; ++mix) {
        const std::vector<Use> uses = uses_in(problem, {any(), any(), any()});
        const std::size_t known = limits.size();
        rule->find_limits(problem, uses, 0.01, limits);
        for (std::size_t i = known; i < limits.size(); ++i, ++found) {
          ASSERT_GT(amount(limits[i], uses), limits[i].most) << seed;
        }
      }
      for (const Parents& parent : trees) {
        if (limits.empty() || !obeys(*rule, problem, parent)) continue;
        const std::vector<Use> uses = uses_in(problem, {parent});
        for (const Limit& limit : limits) ASSERT_LE(amount(limit, uses), limit.most) << seed;
      }
    }
  }
  EXPECT_GT(found, 20);
}

TEST(Cables, CostTheLeastPriceThatHoldsTheLoad) {
  Random random(1);
  for (int trial = 0; trial < 100; ++trial) {
    std::vector<Cable> types(1 + random.below(4));
    for (Cable& type : types) type = {random.between(0, 6), 10 * random.unit()};
    const std::vector<double> lengths{100 * random.unit(), 0, 100 * random.unit()};
    const RulePtr rule = from_code(cables(types, lengths)->code());
    for (Load load = 0; load <= std::ranges::max(types, {}, &Cable::capacity).capacity; ++load) {
      double price = 10;
      for (const Cable& type : types)
        price = type.capacity < load ? price : std::min(price, type.price);
      ASSERT_EQ(rule->cost(0, 1, load, 0), std::llround(lengths[0] * price));
      ASSERT_EQ(rule->cost(0, 2, load, 0), 0);
      ASSERT_EQ(rule->cost(2, 1, load, 0), std::llround(lengths[2] * price));
    }
  }
}

// Decimals far from the origin, on a lattice or a line, and an obstacle that sticks out of them.
geometry::Routes awkward_routes(int seed, int sites) {
  Random random(seed);
  const double offset = seed % 2 == 0 ? 0 : 5'700'000;
  const auto at = [&](double x, double y) { return Point{offset + x / 10, offset + y / 10}; };
  std::vector<Point> points(sites);
  for (Point& point : points) point = at(random.below(15), seed % 5 == 0 ? 3 : random.below(15));
  std::vector<geometry::Zone> zones;
  if (seed % 3 == 0) zones.push_back({false, {at(6, -9), at(7, -9), at(7, 10), at(6, 10)}});
  return {points, 1, zones};
}

TEST(NoCrossings, TallyAndCheckMissNoPairOfRoutes) {
  constexpr int kSites = 40;
  const Problem problem(std::vector<Load>(kSites, 1), kSites);
  for (int seed = 0; seed < test::seeds(30); ++seed) {
    const auto routes = std::make_shared<geometry::Routes>(awkward_routes(seed, kSites));
    const RulePtr rule = from_code(no_crossings(routes)->code());
    const auto tally = rule->tally(problem);
    Random random(seed);
    Parents parent(kSites, kRoot);
    for (Vertex v = 1; v < kSites; ++v) tally->add({kRoot, v}, 0);
    for (int change = 0; change < 60; ++change) {
      const Vertex v = 1 + random.below(kSites - 1);
      const Vertex before = parent[v];
      for (const Vertex u : {random.below(v), change < 30 ? before : random.below(v)}) {
        tally->remove({parent[v], v}, 0);
        tally->add({parent[v] = u, v}, 0);
        int pairs = 0;
        for (Vertex a = 1; a < kSites; ++a) {
          for (Vertex b = 1; b < a; ++b) pairs += routes->cross(a, parent[a], b, parent[b]) ? 1 : 0;
        }
        ASSERT_EQ(tally->excess(), pairs) << seed;
        ASSERT_EQ(rule->check(problem, parent, {}).has_value(), pairs > 0) << seed;
      }
    }
  }
}

}  // namespace
}  // namespace cmst::rules
