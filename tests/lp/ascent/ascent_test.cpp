#include "lp/ascent/ascent.hpp"

#include <gtest/gtest.h>

#include "lp/engine.hpp"
#include "lp/fixtures.hpp"
#include "lp/stored/stored_ascent.hpp"
#include "model/errors.hpp"
#include "support/oracle.hpp"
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
    for (Vertex v = 1 + random.below(size); v <= size; v += 1 + random.below(2)) set.push_back(v);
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
      lagrangian.index(multipliers);
      return lagrangian.prove(multipliers);
    };
    multipliers.arcs.clear();
    const std::optional<Cost> from_none = prove();
    const Arcs all(network);
    for (const Arc& arc : all.all()) {
      if (arc.tail != kRoot) multipliers.arcs.emplace_back(arc.tail, arc.head);
    }
    ASSERT_EQ(from_none, prove()) << seed;
    positive += from_none > 0 ? 1 : 0;
  }
  EXPECT_GT(positive, test::seeds(75));
}

TEST(Ascent, NeverPassesTheOptimumAndComesClose) {
  int close = 0;
  for (int seed = 0; seed < test::seeds(300); ++seed) {
    const Problem problem =
        seed % 3 == 0 ? test::small_problem(seed, 8, 2) : test::shaped_problem(seed, 8);
    if (find_infeasibility(problem)) continue;
    const Tree optimum = test::subset_optimum(problem);
    const Network network(problem, 5 + seed % 20);
    Random random(seed);
    LooseEffort effort(problem);
    Ascent ascent(network, effort, random,
                  seed % 2 == 0 ? with_random_cuts(network, random)
                                : first_multipliers(network, optimum.parent));
    for (int round = 0; round < 12; ++round) ascent.round();
    ASSERT_LE(ascent.bound(), optimum.cost) << seed;
    close += ascent.bound() >= optimum.cost - optimum.cost / 100 ? 1 : 0;
  }
  EXPECT_GT(close, test::seeds(100));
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
  EXPECT_EQ(encode_ascent(expected), kStoredAscent);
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
