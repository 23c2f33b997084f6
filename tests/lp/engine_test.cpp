#include "lp/engine.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <deque>
#include <string>
#include <utility>

#include "lp/base/effort.hpp"
#include "model/errors.hpp"
#include "model/random.hpp"
#include "partition/engine.hpp"
#include "proof/certifying_host.hpp"
#include "search/ledger.hpp"
#include "support/oracle.hpp"
#include "support/plain_host.hpp"
#include "support/ruled_problems.hpp"
#include "support/seeds.hpp"
#include "support/shapes.hpp"
#include "support/small_problems.hpp"

namespace cmst::lp {
namespace {

Settings settings_for(Method method, std::uint64_t seed, const Parents& debug_tree = {}) {
  Settings settings;
  settings.method = method;
  settings.seed = seed;
  settings.debug_tree = debug_tree;
  return settings;
}

// Takes no tree from the heuristics, so that they cannot hide a wrong deduction. It holds the
// cutoff just above the optimum until an exact part of the engine finds such a tree.
class SternHost : public test::CertifyingHost {
 public:
  SternHost(const Problem& problem, Cost optimum)
      : CertifyingHost(problem), ceiling_(optimum == kNoTree ? kNoTree : optimum + 1) {}
  Cost cutoff() const override { return std::min(ceiling_, best.cost); }
  void offer(const Parents& parent, std::string_view source) override {
    if (source == "leaf" || source == "rounding") PlainHost::offer(parent, source);
  }

 private:
  Cost ceiling_;
};

// Without loads, `cut` can only try all trees, which is quick for a few terminals.
bool suits(Method method, const Problem& problem) {
  return method != Method::kCut || problem.terminals() <= 3 ||
         std::ranges::none_of(problem.rules(), &Rule::needs_loads);
}

class ExactMethods : public testing::TestWithParam<Method> {};

TEST_P(ExactMethods, MatchTheSubsetProgram) {
  int infeasible = 0;
  for (int seed = 0; seed < test::seeds(2000); ++seed) {
    const Problem problem = test::small_problem(seed, 10);
    if (find_infeasibility(problem)) continue;
    const Tree optimum = test::subset_optimum(problem);
    infeasible += optimum.exists() ? 0 : 1;
    const auto engine = make_engine(problem, settings_for(GetParam(), seed, optimum.parent));
    SCOPED_TRACE(seed);
    ASSERT_EQ(test::CertifyingHost(problem).prove(*engine), optimum.cost);
  }
  EXPECT_GT(infeasible, 0);
}

TEST_P(ExactMethods, KeepTheOptimumWithoutHelpFromTheHeuristic) {
  for (int seed = 0; seed < test::seeds(600); ++seed) {
    const Problem problem = test::small_problem(seed + 10'000, 12, 5);
    if (find_infeasibility(problem)) continue;
    const Tree optimum = test::subset_optimum(problem);
    const auto engine = make_engine(problem, settings_for(GetParam(), seed, optimum.parent));
    SCOPED_TRACE(seed);
    ASSERT_EQ(SternHost(problem, optimum.cost).prove(*engine), optimum.cost);
  }
}

TEST_P(ExactMethods, MatchTheSubsetProgramOnEveryShape) {
  for (int seed = 0; seed < test::seeds(600); ++seed) {
    const Problem problem = test::shaped_problem(seed, 7 + seed % 7 % 5);
    if (find_infeasibility(problem)) continue;
    const Tree optimum = test::subset_optimum(problem);
    Settings settings = settings_for(GetParam(), seed, optimum.parent);
    if (seed % 11 == 0) settings.parameters.ascent_above = 0;
    ASSERT_EQ(SternHost(problem, optimum.cost).prove(*make_engine(problem, settings)), optimum.cost)
        << seed;
  }
}

// Each parameter in turn gets either end of its range, beside a few others at random.
TEST_P(ExactMethods, KeepTheOptimumUnderAnyParameters) {
  const std::vector<Parameters::Line> lines = Parameters().describe();
  const auto count = static_cast<int>(lines.size());
  for (int seed = 0; seed < test::seeds(12 * count); ++seed) {
    const Problem problem =
        seed % 5 == 4 ? test::ruled_problem(seed, 5, 1) : test::shaped_problem(seed, 7 + seed % 3);
    if (find_infeasibility(problem) || !suits(GetParam(), problem)) continue;
    const Tree optimum =
        seed % 5 == 4 ? test::ruled_optimum(problem) : test::subset_optimum(problem);
    Settings settings = settings_for(GetParam(), seed, optimum.parent);
    Random random(seed);
    std::string trace = std::to_string(seed);
    for (int i = 0; i < count; ++i) {
      if (i != seed % count && !random.chance(0.15)) continue;
      const auto& [name, value, range, reason] = lines[i];
      const std::string end = random.chance(0.5) ? range.substr(0, range.find(' '))
                                                 : range.substr(range.rfind(' ') + 1);
      const std::string assignment = std::string(name) + "=" + (value == "on" ? "off" : end);
      settings.parameters.set(assignment);
      trace += " " + assignment;
    }
    ASSERT_EQ(SternHost(problem, optimum.cost).prove(*make_engine(problem, settings)), optimum.cost)
        << trace;
  }
}

TEST(LpEngine, ChargesAllWorkToPhasesAndNoneToOneThatIsSwitchedOff) {
  const Problem problem = test::corner_problem(3, 26, 8);
  const auto run = [&](Method method, const char* assignment) {
    Settings settings = settings_for(method, 1);
    settings.parameters.set(assignment);
    const auto engine = make_engine(problem, settings);
    test::PlainHost host(problem);
    for (engine->add({}); engine->busy() && engine->nodes() < 5;) engine->step(host, 1);
    const search::Statistics statistics = engine->statistics();
    EXPECT_LT(statistics[Phase::kOther].work, statistics.work() / 20) << assignment;
    return statistics;
  };
  // Enumeration would close the root node before it needs any cut.
  const search::Statistics on_arcs = run(Method::kCut, "regions=on");
  const search::Statistics on_qarbs = run(Method::kPrice, "enumeration=off");
  EXPECT_EQ(on_qarbs[Phase::kEnumeration].calls, 0);
  EXPECT_GT(on_qarbs[Phase::kExtendedCuts].count, 0);
  EXPECT_GT(run(Method::kPrice, "regions=on")[Phase::kEnumeration].count, 0);
  for (const auto& [assignment, phase] : {std::pair("capacity_cuts=off", Phase::kCapacityCuts),
                                          {"multistar_cuts=off", Phase::kMultistarCuts},
                                          {"cluster_cuts=off", Phase::kClusterCuts},
                                          {"recombination=off", Phase::kRecombination}}) {
    EXPECT_GT(on_arcs[phase].work, 0) << assignment;
    EXPECT_EQ(run(Method::kCut, assignment)[phase].calls, 0) << assignment;
  }
  EXPECT_EQ(run(Method::kCut, "heuristic=off")[Phase::kAnnealing].work, 0);
}

TEST_P(ExactMethods, ReportARootBoundThatRoundsUpToTheBoundAfterTheRootNode) {
  int fractional = 0;
  for (int seed = 0; seed < test::seeds(30); ++seed) {
    const Problem problem = test::corner_problem(seed, 12, 14 + seed % 25, 9);
    const Cost optimum = test::subset_optimum(problem).cost;
    SternHost host(problem, 2 * optimum);
    const auto engine = make_engine(problem, settings_for(GetParam(), seed));
    engine->add({});
    EXPECT_FALSE(engine->statistics().root_bound);
    while (engine->busy() && engine->nodes() == 0) engine->step(host, 1);
    const double bound = engine->statistics().root_bound.value_or(-1);
    ASSERT_LE(bound, optimum) << seed;
    if (GetParam() != Method::kAuto) {  // In a race, the other side's bound may be higher.
      ASSERT_EQ(std::ceil(bound), std::min(engine->outlook().bound, host.cutoff())) << seed;
    }
    fractional += bound != std::ceil(bound) ? 1 : 0;
  }
  EXPECT_GT(fractional, 0);
}

TEST_P(ExactMethods, MatchTryingEveryTreeUnderRules) {
  int infeasible = 0;
  for (int seed = 0; seed < test::seeds(2000); ++seed) {
    const Problem problem = test::ruled_problem(seed, seed % 20 == 0 ? 8 : 6, 1);
    if (find_infeasibility(problem) || !suits(GetParam(), problem)) continue;
    const Tree optimum = test::ruled_optimum(problem);
    infeasible += optimum.exists() ? 0 : 1;
    Settings settings = settings_for(GetParam(), seed, optimum.parent);
    if (seed % 23 == 0) settings.parameters.ascent_above = 0;
    const auto engine = make_engine(problem, settings);
    SCOPED_TRACE(seed);
    ASSERT_EQ(seed % 3 == 1 ? test::PlainHost(problem).search(*engine)
                            : SternHost(problem, optimum.cost).prove(*engine),
              optimum.cost);
  }
  EXPECT_GT(infeasible, 0);
}

TEST_P(ExactMethods, AgreeWithPartitionOnLargerProblems) {
  for (int seed = 0; seed < test::seeds(16); ++seed) {
    const int terminals = 15 + seed;
    const Load demand = seed % 2 == 0 ? 1 : 9;
    const Load size = terminals < 22 ? 3 + seed / 2 : terminals / 2;
    const Problem problem = test::corner_problem(seed, terminals, size * (demand + 1) / 2, demand);
    test::PlainHost reference(problem);
    reference.search(*partition::make_engine(problem, {}));
    const auto engine = make_engine(problem, settings_for(GetParam(), seed, reference.best.parent));
    SCOPED_TRACE(seed);
    ASSERT_EQ(SternHost(problem, reference.best.cost).prove(*engine), reference.best.cost);
  }
}

// Costs of about 10^8 an edge that differ in their last digit, so trees near 10^9 differ by 1.
TEST_P(ExactMethods, TellTreesApartThatDifferByOneInABillion) {
  for (int seed = 0; seed < test::seeds(100); ++seed) {
    Random random(seed);
    Problem problem = test::corner_problem(seed, 10, 3 + seed % 3);
    for (Vertex v = 1; v < problem.size(); ++v) {
      for (Vertex u = 0; u < v; ++u) {
        problem.set_cost(u, v, (problem.cost(u, v) / 25 + 1) * 50'000'000 + random.below(2));
      }
    }
    const Tree optimum = test::subset_optimum(problem);
    const auto engine = make_engine(problem, settings_for(GetParam(), seed, optimum.parent));
    ASSERT_EQ(SternHost(problem, optimum.cost).prove(*engine), optimum.cost) << seed;
  }
}

TEST_P(ExactMethods, StayExactWhereDoublesCannotHoldTheCosts) {
  for (int seed = 0; seed < test::seeds(60); ++seed) {
    Random random(seed);
    Problem problem = test::corner_problem(seed, 6, 2 + seed % 3);
    const Cost step = Problem::max_edge_cost(problem.size()) / 8;
    for (Vertex v = 1; v < problem.size(); ++v) {
      for (Vertex u = 0; u < v; ++u) {
        problem.set_cost(u, v, problem.cost(u, v) / 20 * step + random.below(3));
      }
    }
    const Tree optimum = test::subset_optimum(problem);
    const auto engine = make_engine(problem, settings_for(GetParam(), seed, optimum.parent));
    ASSERT_EQ(SternHost(problem, optimum.cost).prove(*engine), optimum.cost) << seed;
  }
}

TEST_P(ExactMethods, AHugeCostIsAsGoodAsAnAbsentEdge) {
  const auto solve = [](Cost no_link) {
    Problem problem = test::corner_problem(5, 20, 5);
    for (Vertex v = 1; v <= 20; v += 3) problem.set_cost(v, v % 2 == 0 ? kRoot : v + 1, no_link);
    const auto engine = make_engine(problem, settings_for(GetParam(), 1));
    test::PlainHost host(problem);
    engine->add({});
    while (engine->busy() && engine->nodes() < 500) engine->step(host, 1);
    EXPECT_FALSE(engine->busy()) << no_link;
    return host.best.cost;
  };
  EXPECT_EQ(solve(10'000'000'000'000'000), solve(kNoEdge));
}

TEST_P(ExactMethods, PublishTheRootWhenStoppedInIt) {
  struct ImpatientHost : test::PlainHost {
    using PlainHost::PlainHost;
    void sync() override { stopped = ++syncs > 500; }
    int syncs = 0;
  };
  const Problem problem = test::corner_problem(1, 40, 10);
  ImpatientHost host(problem);
  const auto engine = make_engine(problem, settings_for(GetParam(), 1));
  host.search(*engine);
  ASSERT_EQ(engine->nodes(), 0);
  EXPECT_NE(host.published, nullptr);
}

Tree optimum_of(const Problem& problem) {
  return problem.plain() ? test::subset_optimum(problem) : test::ruled_optimum(problem);
}

// With rules for a negative seed.
Problem branching_problem(int seed) {
  if (seed < 0) return test::ruled_problem(-seed, 7, 6);
  Problem problem = test::corner_problem(seed, 12, 14 + seed % 25, 9);
  for (Vertex v = 1; v < problem.size() && seed % 2 == 1; ++v) {
    for (Vertex u = 0; u < v; ++u) {  // Differences that no LP sees, so that price branches too.
      problem.set_cost(u, v, problem.cost(u, v) * (Cost{1} << 45) + (u * v) % 3);
    }
  }
  return problem;
}

// Stops the engine at one of its syncs, and checks the open prefixes at some others.
class FickleHost : public SternHost {
 public:
  FickleHost(const Problem& problem, Cost optimum)
      : SternHost(problem, optimum), optimum_(optimum) {}
  void sync() override {
    stopped = --syncs_left <= 0;
    if (syncs_left % 97 != 0) return;
    for (search::Prefix& prefix : engine->donate(1)) queue.push_back(std::move(prefix));
    Cost bound = std::min(cutoff(), engine->outlook().bound);
    for (const search::Prefix& prefix : queue) bound = std::min(bound, prefix.bound);
    EXPECT_LE(bound, optimum_);
  }

  // So many would be worth several decisions at once.
  int waiting() const override {
    return syncs_left % 16 == 0 ? 1 << 28 : static_cast<int>(syncs_left % 2);
  }

  search::Engine* engine = nullptr;
  std::deque<search::Prefix> queue{{}};
  std::int64_t syncs_left = 0;

 private:
  Cost optimum_;
};

TEST_P(ExactMethods, SurviveStopsAndDonationsWithAndWithoutWarmStartAndWarmStarts) {
  int restarts = 0;
  int donated = 0;
  for (int seed = -test::seeds(60); seed < test::seeds(24); ++seed) {
    const Problem problem = branching_problem(seed);
    if (find_infeasibility(problem) || !suits(GetParam(), problem)) continue;
    const Tree optimum = optimum_of(problem);
    FickleHost host(problem, optimum.cost);
    Random random(seed);
    for (int patience = 50; !host.queue.empty();
         patience += seed % 3 == 0 ? 600 : 100, ++restarts) {
      Settings settings = settings_for(GetParam(), seed, optimum.parent);
      if (seed % 3 == 0) settings.parameters.ascent_above = 0;
      const auto engine = make_engine(problem, settings);
      host.engine = engine.get();
      host.syncs_left = 1 + random.below(patience);
      host.stopped = false;
      if (random.chance(0.3)) host.published.reset();
      search::Prefix prefix = host.queue.front();
      host.queue.pop_front();
      if (random.chance(0.3)) prefix.warm_start.reset();
      donated += prefix.decisions.empty() ? 0 : 1;
      host.search(*engine, prefix);
      for (search::Prefix& open : engine->open()) host.queue.push_back(std::move(open));
    }
    ASSERT_EQ(host.best.cost, optimum.cost) << seed;
    host.expect_certified();
  }
  EXPECT_GT(restarts, test::seeds(48));
  EXPECT_GT(donated, test::seeds(5));
}

// Two engines pass every prefix that they can to each other, so most start from a hint.
TEST_P(ExactMethods, KeepTheOptimumThroughWarmStarts) {
  int warm_starts = 0;
  for (int seed = -test::seeds(100); seed < test::seeds(30); ++seed) {
    const Problem problem = branching_problem(seed);
    if (find_infeasibility(problem) || !suits(GetParam(), problem)) continue;
    const Tree optimum = optimum_of(problem);
    SternHost host(problem, optimum.cost);
    auto engine = make_engine(problem, settings_for(GetParam(), seed, optimum.parent));
    auto other = make_engine(problem, settings_for(GetParam(), seed + 1, optimum.parent));
    for (engine->add({}); engine->busy() || other->busy(); std::swap(engine, other)) {
      engine->busy() ? engine->step(host, 1) : void(engine->assist(host));
      for (search::Prefix& prefix : engine->donate(3)) {
        warm_starts += prefix.warm_start ? 1 : 0;
        other->add(std::move(prefix));
      }
    }
    ASSERT_EQ(host.best.cost, optimum.cost) << seed;
    host.expect_certified();
  }
  EXPECT_GT(warm_starts, test::seeds(10));
}

TEST_P(ExactMethods, RepeatExactly) {
  const Problem problem = test::corner_problem(7, 22, 6);
  const auto run = [&] {
    test::PlainHost host(problem);
    const auto engine = make_engine(problem, settings_for(GetParam(), 3));
    host.search(*engine);
    return std::pair(host.best, engine->nodes());
  };
  EXPECT_EQ(run(), run());
}

TEST_P(ExactMethods, SolveARootWithoutTerminals) {
  const Problem problem({0}, 1);
  EXPECT_EQ(test::PlainHost(problem).search(*make_engine(problem, settings_for(GetParam(), 1))), 0);
}

INSTANTIATE_TEST_SUITE_P(Lp, ExactMethods,
                         testing::Values(Method::kCut, Method::kPrice, Method::kAuto),
                         [](const auto& method) {
                           if (method.param == Method::kAuto) return "auto";
                           return method.param == Method::kCut ? "cut" : "price";
                         });

// Too large for an enumeration of the whole gap while the cutoff is loose, so canonical pricing has
// to raise the bound. The engines share no pricer.
TEST(Price, AgreesWithCutWhereSubtreesMustBePricedByEnumeration) {
  for (int seed = 0; seed < test::seeds(10); ++seed) {
    const Problem problem = test::corner_problem(seed, 30 + seed, 8 + seed % 3);
    test::PlainHost reference(problem);
    const Cost optimum = reference.search(*make_engine(problem, settings_for(Method::kCut, seed)));
    const auto engine =
        make_engine(problem, settings_for(Method::kPrice, seed, reference.best.parent));
    ASSERT_EQ(SternHost(problem, optimum * 6 / 5).prove(*engine), optimum) << seed;
  }
}

TEST(LpEngine, SplitsSeveralTimesAtOnceBelowTheRootForManyWaitingRanks) {
  struct CrowdedHost : SternHost {
    using SternHost::SternHost;
    int waiting() const override { return 1 << 28; }
  };
  std::size_t widest = 0;
  for (int seed = 0; seed < test::seeds(10); ++seed) {
    const Problem problem = branching_problem(2 * seed);
    const Tree optimum = test::subset_optimum(problem);
    CrowdedHost host(problem, optimum.cost);
    const auto engine = make_engine(problem, settings_for(Method::kCut, seed, optimum.parent));
    for (engine->add({}); engine->busy() && engine->nodes() == 0;) engine->step(host, 1);
    ASSERT_LE(engine->open().size(), 2U) << seed;
    if (engine->busy()) engine->step(host, 1);
    widest = std::max(widest, engine->open().size());
    while (engine->busy()) engine->step(host, 1);
    ASSERT_EQ(host.best.cost, optimum.cost) << seed;
    host.expect_certified();
  }
  EXPECT_GE(widest, 5U);
}

TEST(HeuristicMethod, EndsByItselfWithATreeAndAValidBound) {
  int optimal = 0;
  int tried = 0;
  for (int seed = 0; seed < test::seeds(300); ++seed) {
    const Problem problem = test::small_problem(seed, 11);
    if (find_infeasibility(problem)) continue;
    const Tree optimum = test::subset_optimum(problem);
    const auto engine =
        make_engine(problem, settings_for(Method::kHeuristic, seed, optimum.parent));
    test::PlainHost host(problem);
    optimal += host.search(*engine) == optimum.cost ? 1 : 0;
    ++tried;
    ASSERT_LE(std::min(engine->outlook().bound, host.cutoff()), optimum.cost) << seed;
  }
  EXPECT_GE(optimal, tried - 3);
}

TEST(LpEngine, AnIdleRankFindsTreesAndThenSleeps) {
  const Problem problem = test::corner_problem(1, 12, 4);
  const auto engine = make_engine(problem, {});
  test::PlainHost host(problem);
  for (int slice = 0; slice < 10; ++slice) ASSERT_TRUE(engine->assist(host));
  for (int slice = 0; engine->assist(host); ++slice) ASSERT_LT(slice, 1000);
  EXPECT_EQ(host.best.cost, test::subset_optimum(problem).cost);
}

// Whenever the host is let in, whichever side has its turn, some prefix must cover the optimum.
TEST(Auto, CoversTheOptimumThroughTheAscentAndTheRace) {
  struct WatchfulHost : SternHost {
    using SternHost::SternHost;
    void sync() override {
      const std::vector<search::Prefix> open = engine->open();
      least = std::max(least, std::min(cutoff(), search::outlook_of(open).bound));
    }
    void announce(std::string_view algorithm, std::string_view /*reason*/) override {
      switches += std::exchange(announced, algorithm) != algorithm ? 1 : 0;
    }
    search::Engine* engine = nullptr;
    Cost least = 0;
    int switches = -1;
  };
  int switches = 0;
  for (int seed = 0; seed < test::seeds(15); ++seed) {
    const Problem problem =
        test::corner_problem(seed, 28, seed % 2 == 0 ? 10 : 45, seed % 2 == 0 ? 1 : 9);
    test::PlainHost reference(problem);
    const Cost optimum =
        reference.search(*make_engine(problem, settings_for(Method::kPrice, seed)));
    Settings settings = settings_for(Method::kAuto, seed, reference.best.parent);
    if (seed % 3 == 0) settings.parameters.ascent_above = 0;
    settings.parameters.race_even_size = 4;  // So `cut` leads at first.
    const auto engine = make_engine(problem, settings);
    WatchfulHost host(problem, optimum);
    host.engine = engine.get();
    ASSERT_EQ(host.prove(*engine), optimum) << seed;
    ASSERT_LE(host.least, optimum) << seed;
    switches += host.switches;
  }
  EXPECT_GE(switches, test::seeds(5));
}

TEST(Auto, AChainOfShortRunsGetsPastTheRace) {
  for (int seed = 0; seed < 4; ++seed) {
    const Problem problem = test::corner_problem(seed, 30, 60, 7);
    test::PlainHost host(problem);
    std::vector<search::Prefix> open(1);
    for (int run = 0; !open.empty(); ++run) {
      ASSERT_LT(run, 300) << seed;
      const auto engine = make_engine(problem, settings_for(Method::kAuto, seed));
      for (search::Prefix& prefix : open) engine->add(std::move(prefix));
      while (engine->busy() && engine->nodes() == 0) engine->step(host, 1);
      open = engine->open();
    }
    EXPECT_EQ(host.best.cost, test::PlainHost(problem).search(
                                  *make_engine(problem, settings_for(Method::kCut, seed))));
  }
}

TEST(LpEngine, RefusesAPrefixInAnotherCode) {
  const Problem problem = test::corner_problem(1, 5, 2);
  const auto engine = make_engine(problem, {});
  EXPECT_NO_THROW(engine->add({{1, 2, 2, 1, 5}}));
  for (const std::vector<std::int32_t>& code :
       std::vector<std::vector<std::int32_t>>{{1},
                                              {2, 2, 2, 1, 5},
                                              {1, 2, 2, 1, 6},
                                              {1, 2, 2, 0, 5},
                                              {1, 2, 2, 5, 1},
                                              {1, 2, 3, 1, 5}}) {
    EXPECT_THROW(engine->add({code}), InputError);
  }
}

}  // namespace
}  // namespace cmst::lp
