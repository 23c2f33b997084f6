#include "lp/bound/cut_loop.hpp"

#include <gtest/gtest.h>

#include <memory>

#include "lp/fixtures.hpp"
#include "support/small_problems.hpp"

namespace cmst::lp {
namespace {

TEST(CutLoop, APauseRenewsNoTailingOff) {
  const Problem problem = test::corner_problem(1, 40, 5);
  const Network network(problem);
  LooseEffort effort(problem);
  Random random(1);
  Relaxation relaxation(network, effort, random, nullptr);
  const Domain arcs{Formulation::kArcs, std::make_shared<Arcs>(network), nullptr};
  relaxation.load({arcs, first_layout(network)}, {});

  constexpr TailingOff kThreeRoundsOfCuts{1e9, 3};
  int calls = 0;
  const auto pause_every_other = [&] { return ++calls % 2 == 1; };
  Rounds rounds;
  CutLoop cut_loop(relaxation, effort);
  int pauses = 0;
  while (!cut_loop.run({kThreeRoundsOfCuts, pause_every_other, nullptr, 0, &rounds})) ++pauses;
  EXPECT_EQ(pauses, 3);
  EXPECT_GT(relaxation.separate(false), 0);
}

}  // namespace
}  // namespace cmst::lp
