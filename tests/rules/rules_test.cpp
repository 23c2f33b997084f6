#include "rules/rules.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "model/link_loads.hpp"
#include "model/random.hpp"
#include "support/judge.hpp"
#include "support/oracle.hpp"
#include "support/ruled_problems.hpp"
#include "support/seeds.hpp"
#include "support/small_problems.hpp"

namespace cmst::rules {
namespace {

using test::loads_in;

// Every third one is full of cables that touch, and every third has rules that ask for something.
Problem problem_for(int seed, int least_terminals) {
  return seed % 3 == 0   ? test::crowded_layout(seed, 4)
         : seed % 3 == 1 ? test::widely_ruled_problem(seed, 4)
                         : test::ruled_problem(seed, 4, least_terminals);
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

TEST(Rules, CheckTallyLimitsAndInfeasibilityAgreeWithTheDefinition) {
  std::map<std::string, int> breaches;
  for (int seed = 0; seed < test::seeds(200); ++seed) {
    SCOPED_TRACE(seed);
    const Problem problem = problem_for(seed, 1);
    const test::Judge judge(problem);
    const std::vector<Parents> trees = trees_of(problem);
    for (std::size_t k = 0; k < problem.rules().size(); ++k) {
      const RulePtr& original = problem.rules()[k];
      const RulePtr rule = from_code(original->code());
      ASSERT_EQ(rule->code(), original->code());
      const auto tally = rule->tally(problem);
      for (const Parents& parent : trees) {
        const bool good = judge.obeys(k, parent);
        breaches[rule->name()] += good ? 0 : 1;
        ASSERT_EQ(rule->check(problem, parent, loads_in(problem, parent)).empty(), good);
        ASSERT_FALSE(good && rule->why_infeasible(problem) && judge.accepts(parent));
        const std::vector<Use> uses = uses_in(problem, {parent});
        std::vector<Limit> limits;
        rule->find_limits(problem, uses, 0.01, limits);
        ASSERT_TRUE(limits.empty() || !good);
        const bool by_levels = rule->needs_loads() && !rule->hereditary();
        ASSERT_TRUE(!limits.empty() || good || by_levels);
        if (!tally) continue;
        for (const Use& use : uses) tally->add(use.link, std::llround(use.load));
        ASSERT_EQ(tally->excess() == 0, good);
        for (const Use& use : uses) tally->remove(use.link, std::llround(use.load));
      }
    }
  }
  for (const char* name : {"max-feeders", "max-load", "max-degree", "no-crossings", "max-roots",
                           "min-feeder-load", "balanced", "links"}) {
    EXPECT_GT(breaches[name], 0) << name;
  }
}

TEST(LinkLoads, HoldTheLoadOfEachLinkOfEachValidTree) {
  int narrowed = 0;
  for (int seed = 0; seed < test::seeds(300); ++seed) {
    const Problem problem = test::widely_ruled_problem(seed, 4);
    const test::Judge judge(problem);
    const LinkLoads ranges(problem);
    for (const Parents& parent : trees_of(problem)) {
      const std::vector<Load> load = loads_in(problem, parent);
      bool within = true;
      for (Vertex v = problem.roots(); v < problem.size(); ++v)
        within = within && ranges.of({parent[v], v}).holds(load[v]);
      ASSERT_TRUE(within || !judge.accepts(parent)) << seed;
      narrowed += within ? 0 : 1;
    }
  }
  EXPECT_GT(narrowed, 1000);
}

TEST(Rules, ALimitCutsOffItsFractionalTreeAndNoTreeThatObeys) {
  int found = 0;
  for (int seed = 0; seed < test::seeds(150); ++seed) {
    const Problem problem = problem_for(seed, 4);
    const test::Judge judge(problem);
    const std::vector<Parents> trees = trees_of(problem);
    if (trees.empty()) continue;
    Random random(seed);
    const auto any = [&] { return trees[random.below(static_cast<int>(trees.size()))]; };
    for (std::size_t k = 0; k < problem.rules().size(); ++k) {
      const RulePtr& rule = problem.rules()[k];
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
        if (limits.empty() || !judge.obeys(k, parent)) continue;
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
      const double least = std::ranges::min(types, {}, &Cable::price).price;
      ASSERT_EQ(rule->cost(0, 1, load, std::llround(lengths[0] * least)),
                std::llround(lengths[0] * price));
      ASSERT_EQ(rule->cost(0, 2, load, 0), 0);
      ASSERT_EQ(rule->cost(2, 1, load, std::llround(lengths[2] * least)),
                std::llround(lengths[2] * price));
    }
  }
}

}  // namespace
}  // namespace cmst::rules
