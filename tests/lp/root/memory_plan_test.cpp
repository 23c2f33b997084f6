#include "lp/root/memory_plan.hpp"

#include <gtest/gtest.h>

#include "lp/engine.hpp"
#include "lp/root/limits.hpp"
#include "support/oracle.hpp"
#include "support/plain_host.hpp"
#include "support/seeds.hpp"
#include "support/small_problems.hpp"

namespace cmst::lp {
namespace {

Settings with_memory(std::int64_t bytes) {
  Settings settings;
  settings.memory_bytes = bytes;
  return settings;
}

TEST(MemoryPlan, GivesTheNodesWhatTheUserAsksWithinTheBudget) {
  const Problem problem = test::corner_problem(1, 12, 15, 9);
  const Network network(problem);
  Settings settings = with_memory(100 << 20);
  const MemoryPlan usual(network, settings);
  EXPECT_LT(usual.limit_labels({}).pool_labels, 1e6);
  for (const std::int64_t asked :
       {std::int64_t{0}, std::int64_t{40} << 20, std::int64_t{1} << 40}) {
    settings.node_memory_bytes = asked;
    const MemoryPlan plan(network, settings);
    EXPECT_EQ(plan.node_bytes == asked, asked < settings.memory_bytes);
    EXPECT_GT(plan.label_bytes, 0);
    EXPECT_LT(plan.node_bytes + plan.label_bytes, settings.memory_bytes);
  }
}

TEST(MemoryPlan, ASearchWithRoomForItsArcsAloneIsStillExact) {
  int without_tables = 0;
  for (int seed = 0; seed < test::seeds(20); ++seed) {
    const Problem problem = test::corner_problem(seed, 10, 90, 50);
    Settings settings = with_memory(20'000);
    settings.method = seed % 2 == 0 ? Method::kPrice : Method::kAuto;
    const Network network(problem);
    const MemoryPlan plan(network, settings);
    ASSERT_TRUE(arcs_fit(network, plan));
    without_tables += dynamic_program_fits(network, plan) ? 0 : 1;
    EXPECT_EQ(test::PlainHost(problem).search(*make_engine(problem, settings)),
              test::subset_optimum(problem).cost);
  }
  EXPECT_GT(without_tables, 0);
}

}  // namespace
}  // namespace cmst::lp
