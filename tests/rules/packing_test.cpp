// The limits on feeders and the packer, against trying every tree.

#include "model/packing.hpp"

#include <gtest/gtest.h>

#include "model/random.hpp"
#include "rules/rules.hpp"
#include "support/oracle.hpp"
#include "support/seeds.hpp"

namespace cmst {
namespace {

// All edges are there and free, so a tree exists exactly if a packing does.
Problem packing_problem(std::uint64_t seed, int terminals) {
  Random random(seed);
  const int roots = 1 + random.below(3);
  const Load scale = random.chance(0.2) ? 1'000'000'007 : random.chance(0.3) ? 30 : 1;
  std::vector<Load> demands(roots, 0);
  for (int v = 0; v < terminals; ++v)
    demands.push_back(scale * random.between(v == 0 ? 1 : 0, 4) + (scale > 1 ? v % 2 : 0));
  Problem problem(demands, std::ranges::max(demands) + random.between(0, 4 * scale));
  problem.set_roots(roots);
  for (Vertex v = roots; v < problem.size(); ++v) {
    for (Vertex u = 0; u < v; ++u) problem.set_cost(u, v, 0);
  }
  const Load total = problem.total_demand();
  std::vector<Load> loads(roots);
  std::vector<Load> feeders(roots);
  for (Load& load : loads) load = total / roots + random.between(0, 2 * scale);
  for (Load& count : feeders) count = random.between(1, 4);
  if (random.chance(0.6)) problem.add_rule(rules::max_load(loads));
  problem.add_rule(rules::max_feeders(feeders, problem.subtrees_for(total) + random.below(2)));
  if (random.chance(0.3))
    problem.add_rule(rules::min_feeder_load(random.between(0, problem.capacity())));
  if (roots > 1 && random.chance(0.15)) problem.add_rule(rules::max_roots(roots - 1));
  return problem;
}

TEST(Packing, ExistsExactlyWhenATreeDoes) {
  int impossible = 0;
  for (int seed = 0; seed < test::seeds(500); ++seed) {
    const Problem problem = packing_problem(seed, 3 + seed % 3);
    const Packing packing = pack_heaviest_first(problem, {}, 1'000'000);
    ASSERT_NE(packing.outcome, Packing::Outcome::kUnknown) << seed;
    if (packing.outcome == Packing::Outcome::kImpossible) {
      ASSERT_FALSE(test::ruled_optimum(problem).exists()) << seed;
      ASSERT_TRUE(find_infeasibility(problem)) << seed;
      ++impossible;
      continue;
    }
    Parents parent(problem.size(), kNoVertex);
    for (const auto& [root, terminals] : packing.feeders) {
      for (const Vertex v : terminals) parent[v] = v == terminals[0] ? root : terminals[0];
    }
    ASSERT_TRUE(check_tree(problem, parent).valid()) << seed;
    ASSERT_FALSE(find_infeasibility(problem)) << seed;
  }
  EXPECT_GT(impossible, test::seeds(50));
  EXPECT_LT(impossible, test::seeds(400));
}

TEST(FeederLimits, HoldForEveryTree) {
  int met = 0;
  for (int seed = 0; seed < test::seeds(200); ++seed) {
    const Problem problem = packing_problem(seed, 4);
    const FeederLimits limits(problem);
    const Load demand = problem.total_demand();
    test::for_each_tree(problem, [&](const Parents& parent, const Verdict& verdict) {
      Load in_all = 0;
      for (Vertex root = 0; root < problem.roots(); ++root) {
        const Load feeders = std::ranges::count(parent, root);
        ASSERT_GE(feeders, limits.fewest_at(root, demand)) << seed;
        ASSERT_LE(verdict.load[root], limits.room_at(root)) << seed;
        met += problem.roots() > 1 && feeders > 0 && feeders == limits.fewest_at(root, demand);
        in_all += feeders;
      }
      ASSERT_GE(in_all, limits.fewest(demand)) << seed;
    });
  }
  EXPECT_GT(met, 0);
}

}  // namespace
}  // namespace cmst
