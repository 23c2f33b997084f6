#include <gtest/gtest.h>

#include <algorithm>
#include <set>

#include "lp/bound/debug_tree.hpp"
#include "lp/bound/relaxation.hpp"
#include "lp/columns/elementary_pricer.hpp"
#include "lp/columns/enumeration.hpp"
#include "lp/columns/full_subtrees.hpp"
#include "lp/fixtures.hpp"
#include "support/oracle.hpp"
#include "support/shapes.hpp"
#include "support/small_problems.hpp"

namespace cmst::lp {
namespace {

std::set<Vertex> members_of(const Column& column) {
  const std::vector<Vertex> terminals = terminals_of(column);
  return {terminals.begin(), terminals.end()};
}

Problem priceable_problem(int seed, int terminals) {
  Problem problem = test::corner_problem(
      seed, terminals, seed % 2 == 0 ? 2 + seed % 5 : 9 + seed % 20, seed % 2 == 0 ? 1 : 9);
  for (Vertex v = 1; v <= terminals && seed % 3 == 0; ++v) {  // Many ties.
    for (Vertex u = 0; u < v; ++u) problem.set_cost(u, v, problem.cost(u, v) / 25);
  }
  return problem;
}

// Under any duals at all, the bound holds and an optimal tree survives the removal.
TEST(Pricers, BoundAndRemovalKeepTheOptimumUnderArbitraryDuals) {
  int removals = 0;
  for (int seed = 0; seed < 900; ++seed) {
    const Problem problem = priceable_problem(seed / 3, 7);
    const Network network(problem, seed % 5 == 0 ? std::optional<Load>(4) : std::nullopt);
    Random random(seed);
    Domain domain{std::array{Formulation::kArcs, Formulation::kQArbs, Formulation::kPool}[seed % 3],
                  std::make_shared<Arcs>(network), nullptr};
    RandomDuals given(network, random, domain.formulation != Formulation::kArcs);
    if (domain.formulation == Formulation::kPool) {
      auto pool = std::make_shared<Pool>();
      for (const Column& subtree : all_canonical_subtrees(network)) pool->add(subtree);
      domain.pool = pool;
      given.rows.push_back(std::make_shared<Row>(subset_row_cut(network, {1, 1, 2, 4, 6}, 3)));
      given.duals.push_back(3);
    }
    const double shrink = random.unit();
    for (double& dual : given.duals) dual *= shrink * (random.chance(0.1) ? -1 : 1);
    const ReducedCosts reduced(network, *domain.arcs, given.rows, given.duals);
    const Tree optimum = test::subset_optimum(problem);
    const DebugTree debug_tree(network, optimum.parent);
    SCOPED_TRACE(seed);
    const auto price_and_reduce = [&](auto pricer) {
      std::vector<Column> columns;
      const double bound = reduced.objective() + pricer.price(reduced, columns);
      EXPECT_LE(network.cost_of(bound), optimum.cost);
      return pricer.reduce(reduced, static_cast<double>(network.target(optimum.cost + 1)) - bound);
    };
    const Domain smaller =
        seed % 3 == 0 ? price_and_reduce(ArcPricer(network, domain))
        : seed % 3 == 1
            ? Domain{domain.formulation, price_and_reduce(QArbPricer(network, domain.arcs))}
            : price_and_reduce(PoolPricer(network, domain));
    ASSERT_NO_THROW(debug_tree.check_domain(smaller));
    removals += smaller.arcs->size() < domain.arcs->size() ? 1 : 0;
  }
  EXPECT_GT(removals, 100);
}

TEST(ReducedCosts, EqualTheDefinition) {
  for (int seed = 0; seed < 200; ++seed) {
    const Problem problem = priceable_problem(seed, 8);
    const Network network(problem);
    const Arcs arcs(network);
    Random random(seed);
    const RandomDuals given(network, random, true);
    const ReducedCosts reduced(network, arcs, given.rows, given.duals);
    std::vector<double> costs;
    for (int k = 1; k <= network.top_level(); ++k) {
      reduced.level(k, costs);
      for (int a = 0; a < arcs.size(); ++a) {
        const Column column{{arcs[a].tail, arcs[a].head, k}};
        ASSERT_EQ(costs[a], arcs[a].carries(k) ? given.reduced_cost(network, column) : kInfinity);
      }
    }
  }
}

TEST(ReducedCosts, OutliveTheProgramsSubsetRows) {
  const Problem problem = priceable_problem(1, 8);
  const Network network(problem);
  const Arcs arcs(network);
  std::vector<RowPtr> rows{std::make_shared<Row>(subset_row_cut(network, {1, 2, 3}, 2))};
  const std::weak_ptr<const Row> row = rows.front();
  const ReducedCosts reduced(network, arcs, rows, Duals(network.terminals() + 1, 1.0));
  rows.clear();
  ASSERT_FALSE(row.expired());
  EXPECT_EQ(reduced.subset_rows().at(0).row->set, (std::vector<Vertex>{1, 2, 3}));
}

TEST(QArbPricer, VectorAndScalarAgree) {
  if (best_instructions() == Instructions::kBaseline) GTEST_SKIP() << "this processor lacks AVX2";
  for (int seed = 0; seed < 100; ++seed) {
    const Problem problem = test::corner_problem(seed, 5 + seed % 20, 20 + seed, 15);
    const Network network(problem);
    const Domain domain{Formulation::kQArbs, std::make_shared<Arcs>(network), nullptr};
    Random random(seed);
    const RandomDuals given(network, random, true);
    const ReducedCosts reduced(network, *domain.arcs, given.rows, given.duals);
    const auto run = [&](Instructions instructions) {
      QArbPricer pricer(network, domain.arcs, instructions);
      std::vector<Column> columns;
      std::vector<double> numbers{pricer.price(reduced, columns)};
      pricer.complete(reduced, 0, [&](int, int, double cost) { numbers.push_back(cost); });
      for (const Column& column : columns) EXPECT_LT(given.reduced_cost(network, column), 0);
      return std::pair(numbers, columns);
    };
    ASSERT_EQ(run(Instructions::kWide), run(Instructions::kBaseline)) << seed;
    ASSERT_EQ(run(best_instructions()), run(Instructions::kBaseline)) << seed;
  }
}

TEST(Enumerator, FindsExactlyTheCanonicalSubtreesWithinTheGap) {
  int whole_beams = 0;
  for (int seed = 0; seed < 300; ++seed) {
    // Every other one has weights so coarse that many subtrees fit them and not the capacity.
    const Problem problem =
        seed % 4 == 3 ? test::shaped_problem(seed / 4, 10) : priceable_problem(seed, 10);
    if (find_infeasibility(problem)) continue;
    const Network network(problem,
                          seed % 2 == 1 ? std::optional<Load>(2 + seed % 9) : std::nullopt);
    const Domain domain{Formulation::kQArbs, std::make_shared<Arcs>(network), nullptr};
    Random random(seed);
    RandomDuals given(network, random, true);
    for (int row = 0; row < seed % 5 * 25; ++row) {
      const auto set = terminals_in(1 + random.below((1 << network.terminals()) - 1));
      given.rows.push_back(std::make_shared<Row>(subset_row_cut(network, set, 2)));
      given.duals.push_back(random.below(4) / 8.0);
    }
    const std::vector<Column> all = all_canonical_subtrees(network);
    const double gap = given.reduced_cost(network, all[random.below(all.size())]);
    std::multiset<std::set<Vertex>> expected;
    for (const Column& subtree : all) {
      if (given.reduced_cost(network, subtree) <= gap) expected.insert(members_of(subtree));
    }

    const ReducedCosts reduced(network, *domain.arcs, given.rows, given.duals);
    QArbPricer qarbs(network, domain.arcs);
    std::vector<Column> columns;
    qarbs.price(reduced, columns);
    LooseEffort effort(problem);
    Enumerator enumerator(network);
    const auto [pool, labels, whole] = enumerator.run(qarbs, reduced, gap, 1'000'000, effort);
    ASSERT_TRUE(whole);
    std::multiset<std::set<Vertex>> listed;
    for (int i = 0; i < pool->size(); ++i) {
      ASSERT_TRUE(is_elementary(network, pool->column(i))) << seed;
      listed.insert(members_of(pool->column(i)));
    }
    ASSERT_EQ(listed, expected) << seed;
    ASSERT_EQ(enumerator.run_again(reduced, labels - 1, effort, Enumerator::kWhole).pool, nullptr);

    // A beam search that claims to have dropped nothing has them all.
    const Enumerator::Result beam = enumerator.run_again(reduced, 1'000'000, effort, 1 + seed % 12);
    ASSERT_LE(beam.pool->size(), pool->size()) << seed;
    ASSERT_TRUE(!beam.whole || beam.pool->size() == pool->size()) << seed;
    whole_beams += beam.whole ? 1 : 0;
  }
  EXPECT_GT(whole_beams, 20);
  EXPECT_LT(whole_beams, 280);
}

TEST(CompletionBounds, KeepEverySubtreeWithinTheGapWithAnyForksAndInstructions) {
  int finer = 0;
  for (int seed = 0; seed < 400; ++seed) {
    const Problem problem =
        seed % 4 == 3 ? test::shaped_problem(seed / 4, 10) : priceable_problem(seed, 10);
    if (find_infeasibility(problem)) continue;
    const Network network(problem, seed % 5 == 1 ? std::optional<Load>(6) : std::nullopt);
    const auto arcs = std::make_shared<Arcs>(network);
    Random random(seed);
    const RandomDuals given(network, random, true);
    const std::vector<Column> all = all_canonical_subtrees(network);
    const double gap = given.reduced_cost(network, all[random.below(all.size())]);
    const ReducedCosts reduced(network, *arcs, given.rows, given.duals);
    QArbPricer qarbs(network, arcs);
    std::vector<Column> columns;
    qarbs.price(reduced, columns);
    LooseEffort effort(problem);
    const EdgeRanks ranks(network);
    const int forks = 1 << seed % 7;
    const auto narrowed = [&](Instructions instructions) {
      CompletionBounds bounds;
      EXPECT_TRUE(bounds.compute(network, seed % 3 == 0 ? nullptr : &ranks, qarbs, reduced, gap,
                                 forks, SIZE_MAX, effort, instructions));
      return bounds.narrowed(*arcs);
    };
    const auto levels = [](const std::shared_ptr<const Arcs>& kept) {
      int sum = 0;
      for (const Arc& arc : kept->all()) sum += arc.high - arc.low + 1;
      return sum;
    };
    const Domain smaller{Formulation::kQArbs, narrowed(best_instructions())};
    for (const Column& subtree : all) {
      ASSERT_TRUE(given.reduced_cost(network, subtree) > gap || smaller.allows(subtree)) << seed;
    }
    ASSERT_EQ(levels(smaller.arcs), levels(narrowed(Instructions::kBaseline))) << seed;
    finer += levels(smaller.arcs) < levels(qarbs.reduce(reduced, gap)) ? 1 : 0;
  }
  EXPECT_GT(finer, 100);
}

// With a capacity of 2 the subtrees are the terminals and their pairs, at any size.
TEST(Enumerator, WorksForEachWidthOfItsSets) {
  for (const int terminals : {63, 64, 128, 256, 512}) {
    const Problem problem = test::corner_problem(terminals, terminals, 2);
    const Network network(problem);
    const Domain domain{Formulation::kQArbs, std::make_shared<Arcs>(network), nullptr};
    int expected = terminals;
    for (Vertex v = 1; v <= terminals; ++v) {
      for (Vertex u = 1; u < v; ++u) {
        const Vertex pair[] = {u, v};
        expected += canonical_subtrees(network, pair).size() == 1 ? 1 : 0;
      }
    }
    const ReducedCosts reduced(network, *domain.arcs, {}, Duals(terminals, 0.0));
    QArbPricer qarbs(network, domain.arcs);
    std::vector<Column> columns;
    qarbs.price(reduced, columns);
    LooseEffort effort(problem);
    EXPECT_EQ(Enumerator(network).run(qarbs, reduced, 1000, 10'000'000, effort).pool->size(),
              expected);
  }
}

TEST(PoolPricer, RemovesExactlyTheSubtreesAboveTheGapUnderManySubsetRows) {
  for (int seed = 0; seed < 100; ++seed) {
    const Problem problem = priceable_problem(seed, 9);
    const Network network(problem);
    Random random(seed);
    RandomDuals given(network, random, true);
    for (int row = 0; row < seed % 50; ++row) {
      std::vector<Vertex> set(3 + random.below(5));
      for (Vertex& v : set) v = 1 + random.below(network.terminals());
      given.rows.push_back(std::make_shared<Row>(subset_row_cut(network, set, 2 + row % 3)));
      given.duals.push_back(1 + random.below(9));
    }
    const std::vector<Column> all = all_canonical_subtrees(network);
    auto pool = std::make_shared<Pool>();
    for (const Column& subtree : all) pool->add(subtree);
    const Domain domain{Formulation::kPool, std::make_shared<Arcs>(network), pool};
    const ReducedCosts reduced(network, *domain.arcs, given.rows, given.duals);
    PoolPricer pricer(network, domain);
    std::vector<Column> columns;
    pricer.price(reduced, columns);
    const double gap = given.reduced_cost(network, all[random.below(all.size())]);
    const auto within = [&](const Column& c) { return given.reduced_cost(network, c) <= gap; };
    ASSERT_EQ(pricer.reduce(reduced, gap).pool->size(), std::ranges::count_if(all, within)) << seed;
  }
}

TEST(PoolPricer, ItsShortlistGivesTheBestColumnAndLeavesTheRemovalAlone) {
  const Problem problem = priceable_problem(1, 9);
  const Network network(problem);
  const std::vector<Column> all = all_canonical_subtrees(network);
  auto pool = std::make_shared<Pool>();
  while (pool->size() < 3000) {
    for (const Column& subtree : all) pool->add(subtree);
  }
  const Domain domain{Formulation::kPool, std::make_shared<Arcs>(network), pool};
  LooseEffort effort(problem);
  for (int seed = 0; seed < 10; ++seed) {
    Random random(seed);
    const RandomDuals given(network, random, true);
    const RandomDuals later(network, random, true);
    const ReducedCosts reduced(network, *domain.arcs, given.rows, given.duals);
    PoolPricer pricer(network, domain);
    std::vector<Column> columns;
    pricer.price(reduced, columns);
    ASSERT_TRUE(pricer.has_shortlist());
    EXPECT_EQ(pricer.suggest(reduced, effort).at(0), columns.at(0));
    const double gap = given.reduced_cost(network, columns.back());
    const int kept = pricer.reduce(reduced, gap).pool->size();
    const ReducedCosts other(network, *domain.arcs, later.rows, later.duals);
    for (const Column& column : pricer.suggest(other, effort))
      EXPECT_LT(later.reduced_cost(network, column), 0);
    EXPECT_EQ(pricer.reduce(reduced, gap).pool->size(), kept);
  }
}

TEST(ElementaryPricer, BoundAndRemovalKeepTheOptimumUnderArbitraryDuals) {
  int better = 0;
  for (int seed = 0; seed < 400; ++seed) {
    SCOPED_TRACE(seed);
    const Problem problem = priceable_problem(seed, 9);
    const Network network(problem);
    Random random(seed);
    const Domain domain{Formulation::kEnumeration, std::make_shared<Arcs>(network), nullptr, 1};
    RandomDuals given(network, random, true);
    const double shrink = random.unit();
    for (double& dual : given.duals) dual *= shrink;
    const ReducedCosts reduced(network, *domain.arcs, given.rows, given.duals);
    QArbPricer qarbs(network, domain.arcs);
    std::vector<Column> columns;
    const double loose = qarbs.price(reduced, columns);

    LooseEffort effort(problem);
    Enumerator enumerator(network);
    columns.clear();
    const double sum = ElementaryPricer(network, effort, enumerator)
                           .price(domain, reduced, qarbs, columns)
                           .value()
                           .value;
    const Tree optimum = test::subset_optimum(problem);
    const double bound = reduced.objective() + sum;
    ASSERT_LE(network.cost_of(bound), optimum.cost);
    for (const Column& column : columns) ASSERT_TRUE(is_elementary(network, column));
    const double gap = static_cast<double>(network.target(optimum.cost + 1)) - bound;
    ASSERT_NO_THROW(DebugTree(network, optimum.parent)
                        .check_domain({Formulation::kQArbs, qarbs.reduce(reduced, gap)}));
    better += sum > loose ? 1 : 0;
  }
  EXPECT_GT(better, 100);
}

TEST(ElementaryPricer, ReachesTheValueOfTheProgramOverAllCanonicalSubtrees) {
  int better = 0;
  for (int seed = 0; seed < 60; ++seed) {
    const Problem problem = priceable_problem(seed, 11);
    const Network network(problem);
    LooseEffort effort(problem);
    const Tree optimum = effort.plain.best = test::subset_optimum(problem);
    effort.plain.best.cost *= 2;
    const DebugTree debug_tree(network, optimum.parent);
    Random random(seed);
    const auto arcs = std::make_shared<Arcs>(network);
    auto all = std::make_shared<Pool>();
    for (const Column& subtree : all_canonical_subtrees(network)) all->add(subtree);

    Relaxation relaxation(network, effort, random, &debug_tree);
    relaxation.load({{Formulation::kPool, arcs, all}, first_layout(network)}, {});
    relaxation.converge();
    const double expected = relaxation.bound();
    relaxation.load({{Formulation::kQArbs, arcs, nullptr}, first_layout(network)}, {});
    relaxation.converge();
    better += relaxation.bound() < expected - 0.03 * relaxation.gap() ? 1 : 0;
    relaxation.price_by_enumeration(std::make_shared<Pool>(), 10 * relaxation.gap());
    relaxation.converge();
    ASSERT_LE(relaxation.bound(), expected + 1e-3) << seed;
    ASSERT_GE(relaxation.bound(), expected - 0.011 * relaxation.gap()) << seed;
  }
  EXPECT_GT(better, 10);
}

// Where all edges cost the same, every set is as good as any other, and no enumeration ends.
TEST(ElementaryPricer, GivesWayToQArbsWhenEnumerationsFail) {
  Problem problem = test::corner_problem(1, 40, 10);
  for (Vertex v = 1; v < problem.size(); ++v) {
    for (Vertex u = 0; u < v; ++u) problem.set_cost(u, v, u == kRoot ? 9 : 1);
  }
  const Network network(problem);
  LooseEffort effort(problem);
  Random random(1);
  Relaxation relaxation(network, effort, random, nullptr);
  const Domain domain{Formulation::kEnumeration, std::make_shared<Arcs>(network), nullptr, 5};
  relaxation.load({domain, first_layout(network)}, {});
  relaxation.converge();
  EXPECT_FALSE(relaxation.enumerates());
  EXPECT_EQ(relaxation.bound_cost(), 4 * 9 + 36);
}

TEST(FullSubtrees, HoldEverySubtreeOfEveryCanonicalTreeWithTheFewest) {
  int held = 0;
  for (int seed = 0; seed < 150; ++seed) {
    const Problem problem = test::shaped_problem(seed, 5);
    const Network network(problem);
    LooseEffort effort(problem);
    const Load count = network.subtrees_for(network.total_demand());
    const auto pool = full_subtrees(network, count, effort);
    ASSERT_NE(pool, nullptr);
    std::set<std::set<Vertex>> listed;
    for (int i = 0; i < pool->size(); ++i) listed.insert(members_of(pool->column(i)));
    test::for_each_tree(problem, [&](const Parents& parent, const Verdict&) {
      const std::vector<Column> subtrees = elementary_subtrees_of(network, parent);
      if (std::ssize(subtrees) > count) return;
      for (const Column& subtree : subtrees)
        ASSERT_TRUE(listed.contains(members_of(subtree))) << seed;
      ++held;
    });
  }
  EXPECT_GT(held, 1000);
}

TEST(DebugTree, ObjectsToEachKindOfWrongDeduction) {
  const Problem problem = test::corner_problem(1, 6, 3);
  const Network network(problem);
  const Tree optimum = test::subset_optimum(problem);
  const DebugTree debug_tree(network, optimum.parent);
  EXPECT_NO_THROW(debug_tree.check_bound(optimum.cost));
  EXPECT_THROW(debug_tree.check_bound(optimum.cost + 1), std::logic_error);
  EXPECT_THROW(debug_tree.check_row(in_degree_row(network, {1, 2}, true, 3, Form::kEntering)),
               std::logic_error);
  const auto no_arcs = std::make_shared<Arcs>(network.size(), std::vector<Arc>{});
  EXPECT_THROW(debug_tree.check_domain({Formulation::kArcs, no_arcs, nullptr}), std::logic_error);
  EXPECT_THROW(debug_tree.check_domain(
                   {Formulation::kPool, std::make_shared<Arcs>(network), std::make_shared<Pool>()}),
               std::logic_error);
  EXPECT_TRUE(debug_tree.concerns({}, optimum.cost + 1));
  EXPECT_FALSE(debug_tree.concerns({}, optimum.cost));
}

}  // namespace
}  // namespace cmst::lp
