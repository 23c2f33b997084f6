#include "lp/ascent/ascent.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <numeric>

#include "lp/base/arcs.hpp"
#include "lp/engine.hpp"
#include "lp/fixtures.hpp"
#include "lp/stored/stored_ascent.hpp"
#include "model/errors.hpp"
#include "model/survey.hpp"
#include "rules/cables.hpp"
#include "support/oracle.hpp"
#include "support/ruled_problems.hpp"
#include "support/seeds.hpp"
#include "support/shapes.hpp"
#include "support/small_problems.hpp"

namespace cmst::lp {
namespace {

Multipliers with_random_cuts(const Network& network, Random& random) {
  Multipliers multipliers = first_multipliers(network, {});
  for (double& prize : multipliers.prize) prize *= 0.5 + random.unit();
  for (int i = 0; i < 6; ++i) {
    std::vector<Vertex> set;
    const int size = 1 + random.below(network.terminals());
    for (Vertex v = random.below(size); v < size; v += 1 + random.below(2))
      set.push_back(network.roots() + v);
    multipliers.cuts.push_back(make_cut(network, set,
                                        1 + random.below(i % 2 == 0 ? 1 : kMostFamilies),
                                        multipliers.step * 5 * random.unit()));
  }
  return multipliers;
}

// The index must find what enumeration every arc does.
TEST(Lagrangian, ProvesTheSameWhicheverArcsAreListed) {
  int positive = 0;
  for (int seed = 0; seed < test::seeds(150); ++seed) {
    const Problem problem = test::shaped_problem(seed, 40);
    const Network network(problem, 12);
    Random random(seed);
    LooseEffort effort(problem);
    Multipliers multipliers = with_random_cuts(network, random);
    for (double& prize : multipliers.prize) prize *= 0.7;
    const auto prove = [&] {
      Lagrangian lagrangian(network, effort);
      lagrangian.index(multipliers, Tables::kQArbs);
      return lagrangian.prove(multipliers);
    };
    multipliers.arcs.clear();
    const std::optional<Cost> from_none = prove();
    const Arcs all(network);
    for (const Arc& arc : all.all()) multipliers.arcs.emplace_back(arc.tail, arc.head);
    ASSERT_EQ(from_none, prove()) << seed;
    positive += from_none > 0 ? 1 : 0;
  }
  EXPECT_GT(positive, test::seeds(75));
}

// Under a load the index passes over more edges, and must miss none. Low prices make the rounding
// of costs matter.
TEST(Lagrangian, ProvesTheSameWithCablesAmongSites) {
  int positive = 0;
  for (int seed = 0; seed < test::seeds(60); ++seed) {
    Random random(seed);
    std::vector<geometry::Point> points;
    while (points.size() < 40) points.push_back({20 * random.unit(), 20 * random.unit()});
    Problem direct(std::vector<Load>(points.size(), 1), 6,
                   geometry::Metric(geometry::Metric::Kind::kEuclidean, points), 1);
    direct.set_roots(1 + seed % 4);
    const double price = seed % 2 == 0 ? 0.2 + random.unit() : 100;
    const auto survey = std::make_shared<const Survey>(
        Survey::Terms{.direct = std::make_shared<const Problem>(direct), .price = price});
    Problem problem = surveyed_problem(survey);
    problem.add_rule(
        rules::surveyed_cables({{1, price}, {3, 2.7 * price}, {6, 7 * price}}, survey));
    const Network network(problem);
    LooseEffort effort(problem);
    Ascent ascent(network, effort, random, first_multipliers(network, {}), Tables::kQArbs);
    for (int round = 0; round < 5; ++round) ascent.round();

    Multipliers multipliers = ascent.multipliers();
    Lagrangian lagrangian(network, effort);
    multipliers.arcs.clear();
    lagrangian.index(multipliers, Tables::kQArbs);
    const std::optional<Cost> from_none = lagrangian.prove(multipliers);
    const Arcs all(network);
    for (const Arc& arc : all.all()) multipliers.arcs.emplace_back(arc.tail, arc.head);
    lagrangian.index(multipliers, Tables::kQArbs);
    ASSERT_EQ(from_none, lagrangian.prove(multipliers)) << seed;
    positive += from_none > 0 ? 1 : 0;
  }
  EXPECT_GT(positive, test::seeds(30));
}

TEST(Ascent, NeverPassesTheOptimumAndComesClose) {
  int close = 0;
  for (int seed = 0; seed < test::seeds(200); ++seed) {
    const Problem problem =
        seed % 3 == 0 ? test::small_problem(seed, 8, 2) : test::shaped_problem(seed, 8);
    if (find_infeasibility(problem)) continue;
    const Tree optimum = test::subset_optimum(problem);
    const Network network(problem, 5 + seed % 20);
    Random random(seed);
    LooseEffort effort(problem);
    Ascent ascent(network, effort, random,
                  seed % 2 == 0 ? with_random_cuts(network, random)
                                : first_multipliers(network, optimum.parent),
                  seed % 4 < 2 ? Tables::kQArbs : Tables::kLocallyCanonical);
    for (int round = 0; round < 12; ++round) ascent.round();
    ASSERT_LE(ascent.bound(), optimum.cost) << seed;
    close += ascent.bound() >= optimum.cost - optimum.cost / 100 ? 1 : 0;
  }
  EXPECT_GT(close, test::seeds(66));
}

// The function by its definition, without cuts, over the real canonical subtrees.
Cost over_canonical_subtrees(const Network& network, const Multipliers& multipliers) {
  std::vector<double> by_gate(network.size(), 0.0);
  for (const Column& subtree : all_canonical_subtrees(network)) {
    double cost = 0;
    for (const auto& [tail, head, level] : subtree)
      cost += static_cast<double>(network.problem().cost(tail, head)) - multipliers.prize[head];
    by_gate[subtree[0].head] = std::min(by_gate[subtree[0].head], cost);
  }
  double value = 0;
  for (Vertex v = 1; v < network.size(); ++v) value += multipliers.prize[v] + by_gate[v];
  return static_cast<Cost>(std::max(0.0, value));
}

// Whichever arcs are listed, the tables hold every canonical subtree and only q-arbs.
TEST(Lagrangian, LocallyCanonicalTablesLieBetweenQArbsAndCanonicalSubtrees) {
  int stronger = 0;
  for (int seed = 0; seed < test::seeds(600); ++seed) {
    const Problem problem =
        seed % 2 == 0 ? test::small_problem(seed, 8, 2) : test::shaped_problem(seed, 8);
    if (find_infeasibility(problem) || problem.dearest_edge() > 1e9) continue;
    const Network network(problem, 5 + seed % 9);
    Random random(seed);
    LooseEffort effort(problem);
    Multipliers multipliers = first_multipliers(network, {});
    for (double& prize : multipliers.prize) prize = std::round(prize * (0.7 + random.unit()));
    multipliers.arcs.clear();
    const Arcs all(network);
    for (const Arc& arc : all.all()) {
      if (seed % 3 == 0 || random.chance(0.7)) multipliers.arcs.emplace_back(arc.tail, arc.head);
    }
    Lagrangian lagrangian(network, effort);
    lagrangian.index(multipliers, Tables::kQArbs);
    const std::optional<Cost> over_qarbs = lagrangian.prove(multipliers);
    lagrangian.index(multipliers, Tables::kLocallyCanonical);
    const std::optional<Cost> local = lagrangian.prove(multipliers);
    ASSERT_GE(local, over_qarbs) << seed;
    ASSERT_LE(local, over_canonical_subtrees(network, multipliers)) << seed;
    stronger += local > over_qarbs ? 1 : 0;

    double traced = std::accumulate(multipliers.prize.begin(), multipliers.prize.end(), 0.0);
    for (const auto& [tail, head, level] : lagrangian.steps())
      traced += static_cast<double>(problem.cost(tail, head)) - multipliers.prize[head];
    ASSERT_EQ(local, static_cast<Cost>(std::max(0.0, traced))) << seed;
  }
  EXPECT_GT(stronger, test::seeds(60));
}

// No two leaves of a star are joined, so all agree, and most of the hub's arcs must stay loose.
TEST(Lagrangian, KeepsTheArcsThatItCannotTrack) {
  constexpr int kLeaves = 40;
  Problem problem(std::vector<Load>(kLeaves + 2, 1), kLeaves + 1);
  problem.set_cost(kRoot, 1, 5);
  for (Vertex v = 2; v < problem.size(); ++v) problem.set_cost(1, v, 1);
  const Network network(problem);
  LooseEffort effort(problem);
  Multipliers multipliers{std::vector<double>(problem.size(), 2), {}, {{kRoot, 1}}, 1};
  multipliers.prize[kRoot] = 0;
  for (Vertex v = 2; v < problem.size(); ++v) multipliers.arcs.emplace_back(1, v);
  Lagrangian lagrangian(network, effort);
  lagrangian.index(multipliers, Tables::kLocallyCanonical);
  EXPECT_EQ(lagrangian.prove(multipliers), 5 + kLeaves);
}

TEST(Ascent, UnderRulesNeverPassesTheOptimumAndSurvivesBeingStored) {
  int limited = 0;
  for (int seed = 0; seed < test::seeds(300); ++seed) {
    const Problem problem =
        seed % 2 == 0 ? test::ruled_problem(seed, 6) : test::widely_ruled_problem(seed, 6);
    if (find_infeasibility(problem)) continue;
    const Tree optimum = test::ruled_optimum(problem);
    const Network network(problem, 5 + seed % 9);
    Random random(seed);
    LooseEffort effort(problem);
    effort.parameters.ascent_steps = 50;
    Ascent ascent(network, effort, random, with_random_cuts(network, random), Tables::kQArbs);
    for (int round = 0; round < 12; ++round) ascent.round();
    ASSERT_LE(ascent.bound(), optimum.cost) << seed;

    Multipliers multipliers = ascent.multipliers();
    limited += multipliers.limits.empty() ? 0 : 1;
    Lagrangian lagrangian(network, effort);
    lagrangian.index(multipliers, Tables::kQArbs);
    const std::optional<Cost> with_arcs = lagrangian.prove(multipliers);
    const Multipliers stored = decode_ascent(network, encode_ascent(network, multipliers));
    ASSERT_EQ(stored.prize, multipliers.prize) << seed;
    ASSERT_EQ(stored.cuts, multipliers.cuts) << seed;
    multipliers.arcs.clear();
    lagrangian.index(multipliers, Tables::kQArbs);
    ASSERT_EQ(lagrangian.prove(multipliers), with_arcs) << seed;
  }
  EXPECT_GT(limited, test::seeds(5));
}

// Two terminals lie 10 from the first root, 30 from the second, and 15 from each other. With a load
// of 1 at the first root, the LP takes half of both feeders there, and half a string at the second.
TEST(Ascent, PricesALimitOnFeedersOrOnLoad) {
  const std::pair<RulePtr, Cost> cases[] = {{rules::max_feeders({1, 2}, 2), 25},
                                            {rules::max_load({1, 2}), 33}};
  for (const auto& [rule, optimum] : cases) {
    Problem problem({0, 0, 1, 1}, 2);
    problem.set_roots(2);
    for (const Vertex v : {2, 3}) {
      problem.set_cost(0, v, 10);
      problem.set_cost(1, v, 30);
    }
    problem.set_cost(2, 3, 15);
    problem.add_rule(rule);
    const Network network(problem);
    Random random(1);
    LooseEffort effort(problem);
    Ascent ascent(network, effort, random, first_multipliers(network, {}), Tables::kQArbs);
    for (int round = 0; round < 20; ++round) ascent.round();
    EXPECT_EQ(ascent.bound(), optimum) << rule->name();
  }
}

// Checkpoints hold this, so it must be read for ever.
// clang-format off
const search::WarmStart kStoredAscent{
    2, 3, 0x3fe0'0000'0000'0000,  // A step of 0.5.
    0x4020'0000'0000'0000, 0x4020'0000'0000'0000, 0x4020'0000'0000'0000,  // Prizes of 8.
    1, 1, 2,  // An arc.
    1, 0x3ff0'0000'0000'0000, 1, 3, 1, 2, 3};  // A capacity cut with a dual of 1.
// clang-format on

TEST(Ascent, AStoredOneIsReadWholeAndResumedAndADamagedOneRefused) {
  Problem problem({0, 1, 1, 1}, 2);
  for (Vertex v = 1; v <= 3; ++v) {
    for (Vertex u = 0; u < v; ++u) problem.set_cost(u, v, u == kRoot ? 10 + v : 3 * u * (v - u));
  }
  const Network network(problem);
  const Multipliers expected{{0, 8, 8, 8}, {{{1, 2, 3}, 1, 2, 1}}, {{1, 2}}, 0.5};
  EXPECT_EQ(decode_ascent(network, kStoredAscent), expected);
  EXPECT_EQ(encode_ascent(network, expected), kStoredAscent);
  for (std::size_t i = 0; i < kStoredAscent.size(); ++i) {
    search::WarmStart warm_start(kStoredAscent.begin(), kStoredAscent.begin() + i);
    EXPECT_THROW(decode_ascent(network, warm_start), InputError) << i;
    warm_start = kStoredAscent;
    warm_start[i] = 0x7ff8'0000'0000'0000;  // Not a number.
    EXPECT_THROW(decode_ascent(network, warm_start), InputError) << i;
  }
  test::PlainHost host(problem);
  host.publish(kStoredAscent);
  EXPECT_EQ(host.search(*make_engine(problem, {})), 27);
}

}  // namespace
}  // namespace cmst::lp
