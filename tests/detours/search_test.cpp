#include <gtest/gtest.h>

#include "detours/scenes.hpp"
#include "search/checkpoint.hpp"
#include "solve/local_job.hpp"
#include "support/oracle.hpp"
#include "support/seeds.hpp"

namespace cmst::detours {
namespace {

using test::DetourScene;

// No layout costs less than the best tree of shortest routes, and none without detours is needed
// to beat it.
void expect_between_the_optima(const DetourScene& scene, const Outcome& outcome) {
  const search::State& state = outcome.state;
  const Cost least = test::ruled_optimum(rules::Detours::relaxed(scene.problem())).cost;
  EXPECT_EQ(state.bound, least);
  ASSERT_TRUE(state.incumbent.exists());
  EXPECT_LE(state.incumbent.cost, test::ruled_optimum(scene.problem(false)).cost);
  EXPECT_EQ(outcome.ending,
            state.incumbent.cost == least ? search::Ending::kOptimal : search::Ending::kLimit);
  EXPECT_TRUE(state.open.empty());
  scene.expect_sound(state.incumbent);
}

Run run_of(const DetourScene& scene) {
  Run run;
  run.problem = std::make_shared<const Problem>(scene.problem());
  return run;
}

TEST(DetourSearch, EndsAtTheRelaxedOptimumWithASoundLayout) {
  int bent = 0;
  for (int seed = 0; seed < test::seeds(60); ++seed) {
    SCOPED_TRACE(seed);
    const DetourScene scene(seed, 6, 4 + seed % 3);
    auto run = run_of(scene);
    run.engine.parameters.heuristic = seed % 4 != 0;
    const Outcome outcome = test::LocalJob(seed % 5 == 0 ? 3 : 1).run(run);
    expect_between_the_optima(scene, outcome);
    bent += outcome.state.incumbent.detours.empty() ? 0 : 1;
  }
  EXPECT_GT(bent, 0);
}

TEST(DetourSearch, ResumesFromAnyPoint) {
  for (int seed = 0; seed < test::seeds(20); ++seed) {
    SCOPED_TRACE(seed);
    const DetourScene scene(seed, 7, 5);
    auto run = run_of(scene);
    run.checkpoint_every = 1e9;
    for (double work = 1e4; !run.start.open.empty(); work *= 4) {
      run.limits.work = work;
      const search::State state = test::LocalJob(1).run(run).state;
      run.start = search::parse_checkpoint(search::checkpoint_bytes({{}, state})).state;
      ASSERT_EQ(run.start.incumbent, state.incumbent);
      ASSERT_EQ(run.start.relaxed, state.relaxed);
    }
    expect_between_the_optima(scene, test::LocalJob(1).run(run));
  }
}

}  // namespace
}  // namespace cmst::detours
