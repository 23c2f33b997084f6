// The cuts and deductions that only rules have, against trying every tree.

#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>

#include "lp/bound/decision.hpp"
#include "lp/cuts/packing_cuts.hpp"
#include "lp/cuts/set_cuts.hpp"
#include "lp/engine.hpp"
#include "lp/fixtures.hpp"
#include "lp/stored/warm_start.hpp"
#include "lp/subsets/subset_search.hpp"
#include "rules/rules.hpp"
#include "support/oracle.hpp"
#include "support/ruled_problems.hpp"
#include "support/seeds.hpp"

namespace cmst::lp {
namespace {

// Two or three roots whose loads leave little room, and terminals in two villages.
Problem tight_roots(int seed, int terminals) {
  constexpr Load kDemandRanges[][2] = {{1, 1}, {0, 3}, {2, 6}, {1000, 9000}};
  Random random(seed);
  const int roots = 2 + seed % 2;
  const auto [low, high] = kDemandRanges[seed / 2 % 4];
  std::vector<Load> demands(roots, 0);
  for (int i = 0; i < terminals; ++i) demands.push_back(random.between(i == 0 ? high : low, high));
  const Load total = std::reduce(demands.begin(), demands.end());
  Problem problem(demands, random.between(high, high + total / 2));
  problem.set_roots(roots);
  for (Vertex v = 1; v < problem.size(); ++v) {
    for (Vertex u = 0; u < v; ++u)
      problem.set_cost(u, v, random.between(1, 30) + (u % 2 == v % 2 ? 0 : 100));
  }
  std::vector<Load> loads(roots);
  for (Load& load : loads) load = total / roots + random.between(0, high);
  problem.add_rule(rules::max_load(loads));
  return problem;
}

std::vector<Row> cuts_on_all_sets(const Network& network) {
  std::vector<Row> cuts;
  for (unsigned mask = 1; mask < 1U << network.size(); ++mask) {
    std::vector<Vertex> set = terminals_in(mask);
    for (Vertex& v : set) --v;
    cuts.push_back(capacity_cut(network, set, Form::kInside));
    cuts.push_back(extended_cut(network, set, 1, 2));
    cuts.push_back(extended_cut(network, set, 2, 3));
    cuts.push_back(
        extended_cut(network, set, std::min(3, network.top_level()), network.top_level()));
  }
  return cuts;
}

TEST(DistrictCuts, HoldForEveryTree) {
  int tight = 0;
  for (int seed = 0; seed < test::seeds(40); ++seed) {
    const Problem problem = tight_roots(seed, 4);
    const Network network(problem);
    const std::vector<Row> cuts = cuts_on_all_sets(network);
    test::for_each_tree(problem, [&](const Parents& parent, const Verdict&) {
      const std::vector<Column> subtrees = elementary_subtrees_of(network, parent);
      for (const Row& cut : cuts) {
        Load sum = 0;
        for (const Column& subtree : subtrees) sum += cut.coefficient(network, subtree);
        if (sum < cut.rhs) FAIL() << "seed " << seed << ", kind " << static_cast<int>(cut.kind);
        tight += sum == cut.rhs && sum > 0 && network.is_root(cut.set.front()) ? 1 : 0;
      }
    });
  }
  EXPECT_GT(tight, 0);
}

// The LP solves the problem, and the search over sets, which knows no cuts, checks it.
TEST(DistrictCuts, LoseNoOptimum) {
  for (int seed = 0; seed < test::seeds(60); ++seed) {
    const Problem problem = tight_roots(seed, 10);
    if (find_infeasibility(problem)) continue;
    LooseEffort effort(problem);
    SubsetSearch search(problem, effort, true, 1 << 30);
    search.run();
    ASSERT_TRUE(search.finished()) << seed;
    Settings settings;
    settings.method = Method::kPrice;
    settings.parameters.heuristic = seed % 3 == 0;
    settings.debug_tree = effort.plain.best.parent;
    ASSERT_EQ(test::PlainHost(problem).search(*make_engine(problem, settings)),
              effort.plain.best.cost)
        << seed;
  }
}

// Unit demands and unit costs, with the terminals after the roots.
Problem uniform_problem(int roots, int terminals, Load capacity) {
  std::vector<Load> demands(roots, 0);
  demands.resize(roots + terminals, 1);
  Problem problem(demands, capacity);
  problem.set_roots(roots);
  for (Vertex v = 1; v < problem.size(); ++v) {
    for (Vertex u = 0; u < v; ++u) problem.set_cost(u, v, 1);
  }
  return problem;
}

// The first root takes three of four terminals, so one whole feeder must come from the second. The
// solution has only half of one, with two terminals.
TEST(DistrictCuts, AskForAWholeFeederFromTheOtherRootAndAreStored) {
  Problem problem = uniform_problem(2, 4, 2);
  problem.add_rule(rules::max_load({3, 3}));
  const Network network(problem);
  const auto pair = [](Vertex root, Vertex top, double value) {
    return Share{std::make_shared<Column>(Column{{root, top, 2}, {top, top + 1, 1}}), value};
  };
  const std::vector<Share> solution{pair(0, 2, 1), pair(0, 4, 0.5), pair(1, 4, 0.5)};
  LooseEffort effort(problem);
  Random random(1);
  const auto cuts = separate_district_cuts(network, Formulation::kQArbs, solution, random, effort);
  ASSERT_FALSE(cuts.empty());
  for (const RowPtr& cut : cuts) EXPECT_LT(slack_of(network, *cut, solution), -0.4);

  const Start start{{Formulation::kQArbs, std::make_shared<Arcs>(network), nullptr},
                    {cuts, {}, {}}};
  const Start stored = decode_start(network, encode_start(network, start));
  ASSERT_EQ(stored.layout.rows.size(), cuts.size());
  EXPECT_EQ(stored.layout.rows.front()->set, cuts.front()->set);
  EXPECT_EQ(stored.layout.rows.front()->rhs, cuts.front()->rhs);
}

TEST(DistrictCuts, ManyRootsWithHugeLoadsDoNotOverflow) {
  constexpr int kRoots = 20;
  constexpr Load kHuge = kMaxSum / 4;
  std::vector<Load> demands(kRoots, 0);
  demands.insert(demands.end(), {kHuge, kHuge - 1, kHuge - 2});
  Problem problem(demands, 2 * kHuge);
  problem.set_roots(kRoots);
  for (Vertex v = kRoots; v < problem.size(); ++v) {
    for (Vertex u = 0; u < v; ++u) problem.set_cost(u, v, 1);
  }
  std::vector<Load> loads(kRoots, rules::kUnlimited);
  loads.front() = kHuge;
  problem.add_rule(rules::max_load(loads));
  const Network network(problem);
  std::vector<Vertex> set = network.all_terminals();
  set.push_back(kRoot);
  EXPECT_EQ(capacity_cut(network, set, Form::kEntering).rhs, 1);
  for (Vertex root = 1; root < kRoots; ++root) {
    set.push_back(root);
    EXPECT_LE(capacity_cut(network, set, Form::kEntering).rhs, 0) << root;
  }
}

// Two feeders of three and half a feeder of two carry seven terminals.
TEST(PackingCuts, FindTheFractionThatNoWholeFeedersMeet) {
  Problem problem = uniform_problem(1, 7, 3);
  problem.add_rule(rules::max_degree(2));
  const Network network(problem);
  const auto feeder = [](int level, double value) {
    return Share{std::make_shared<Column>(Column{{kRoot, level, level}}), value};
  };
  const std::vector<Share> halves{feeder(3, 1), feeder(3, 1), feeder(2, 0.5)};
  const std::vector<Share> whole{feeder(3, 1), feeder(3, 1), feeder(1, 1)};
  LooseEffort effort(problem);
  const auto cuts_for = [&](const std::vector<Share>& solution) {
    return separate_packing_cuts(network, Support(network, solution), {network.all_terminals()},
                                 effort);
  };
  EXPECT_TRUE(cuts_for(whole).empty());
  const auto cuts = cuts_for(halves);
  ASSERT_EQ(cuts.size(), 1);
  EXPECT_EQ(slack_of(network, *cuts.front(), halves), -0.5);
  EXPECT_GE(slack_of(network, *cuts.front(), whole), 0);
}

TEST(Clashes, ADemandedEdgeRemovesNoArcOfATreeThatHasIt) {
  int removed = 0;
  for (int seed = 0; seed < test::seeds(30); ++seed) {
    const Problem problem = test::crowded_layout(seed, 5);
    if (find_infeasibility(problem)) continue;
    const Network network(problem);
    LooseEffort effort(problem);
    const auto all = std::make_shared<const Arcs>(network);
    test::for_each_tree(problem, [&](const Parents& parent, const Verdict&) {
      std::vector<Decision> decisions;
      for (const Vertex v : network.all_terminals())
        decisions.push_back({{std::min(parent[v], v), std::max(parent[v], v)}, false, 1});
      const auto left = arcs_left(network, decisions, all, effort);
      removed += all->size() - left->size();
      for (const Vertex v : network.all_terminals())
        ASSERT_NE(left->find(parent[v], v), Arcs::kAbsent) << seed;
    });
  }
  EXPECT_GT(removed, 0);
}

TEST(LoadCosts, TheTableAgreesWithTheRules) {
  int stepped = 0;
  for (int seed = 0; seed < test::seeds(200); ++seed) {
    const Problem problem = test::ruled_problem(seed, 6);
    const LoadCosts costs(problem);
    Random random(seed);
    std::vector<Load> loads{problem.capacity(), random.between(0, problem.capacity())};
    for (const Load step : load_steps(problem, problem.capacity()))
      loads.insert(loads.end(), {step, std::max<Load>(step - 1, 0)});
    stepped += loads.size() > 4 ? 1 : 0;
    for (const Load load : loads) {
      for (Vertex v = problem.roots(); v < problem.size(); ++v) {
        problem.for_each_edge(v, [&](Vertex u, Cost) {
          EXPECT_EQ(costs.under(load)(u, v), problem.cost(u, v, load)) << seed;
        });
      }
    }
  }
  EXPECT_GT(stepped, 0);
}

TEST(ReducedCostsUnderRules, AreThoseOfTheDefinitionForAllArcsAndForAFew) {
  for (int seed = 0; seed < test::seeds(40); ++seed) {
    const Problem problem = seed % 2 == 0 ? tight_roots(seed / 2, 4) : test::ruled_problem(seed, 4);
    if (find_infeasibility(problem)) continue;
    const Network network(problem);
    const Arcs arcs(network);
    const std::vector<Row> cuts = cuts_on_all_sets(network);
    Random random(seed);
    std::vector<RowPtr> rows(6);
    for (RowPtr& row : rows)
      row = std::make_shared<Row>(cuts[random.below(static_cast<int>(cuts.size()))]);
    Duals duals(network.terminals() + rows.size());
    for (double& dual : duals) dual = random.below(40);
    const ReducedCosts reduced(network, arcs, rows, duals);
    if (reduced.quantum() > 1) continue;
    std::vector<int> listed(arcs.size());
    std::iota(listed.begin(), listed.end(), 0);
    std::vector<double> all;
    std::vector<double> few;
    for (int k = 1; k <= network.top_level(); ++k) {
      reduced.level(k, all);
      reduced.level(k, listed, few);
      ASSERT_EQ(all, few) << seed;
      for (const int a : listed) {
        if (!arcs[a].carries(k)) continue;
        const Step step{arcs[a].tail, arcs[a].head, k};
        const Load load = network.needs_loads() ? network.least_load(k) : 0;
        double cost = static_cast<double>(network.units(step.tail, step.head, load)) -
                      duals[step.head - network.roots()];
        for (std::size_t i = 0; i < rows.size(); ++i) {
          cost -= duals[network.terminals() + i] *
                  static_cast<double>(rows[i]->coefficient(network, {&step, 1}));
        }
        ASSERT_EQ(all[a], cost) << seed;
      }
    }
  }
}

}  // namespace
}  // namespace cmst::lp
