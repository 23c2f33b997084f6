// The engine for rings against trying every layout, and against a dynamic program over subsets.

#include "rings/engine.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>

#include "model/errors.hpp"
#include "model/sorting.hpp"
#include "rings/row.hpp"
#include "rules/rules.hpp"
#include "search/shuffled_job.hpp"
#include "support/judge.hpp"
#include "support/plain_host.hpp"
#include "support/ruled_problems.hpp"
#include "support/seeds.hpp"

namespace cmst::rings {
namespace {

// CMST_SEED_FACTOR=20 makes a long campaign of each.
int ring_seeds(int count) {
  const char* const factor = std::getenv("CMST_SEED_FACTOR");
  return test::seeds(count) * (factor == nullptr ? 1 : std::stoi(factor));
}

// Puts each terminal in turn at each place of each string, and lets the judge decide.
class EveryLayout {
 public:
  explicit EveryLayout(const Problem& problem)
      : problem_(problem), judge_(problem), parent_(problem.size(), kNoVertex) {
    place(problem.roots());
    sort_rising(trees_, &Tree::cost);
    const auto valid = std::ranges::find_if(
        trees_, [this](const Tree& tree) { return judge_.accepts(tree.parent); });
    if (valid != trees_.end()) best = *valid;
  }
  Tree best;

 private:
  void place(Vertex v) {
    if (v == problem_.size()) return weigh();
    for (Vertex above = 0; above < v; ++above) {
      parent_[v] = above;
      const bool has_child = std::count(parent_.begin(), parent_.begin() + v, above) > 0;
      if (problem_.is_root(above) || !has_child) place(v + 1);
      for (Vertex below = problem_.roots(); below < v; ++below) {
        if (parent_[below] != above) continue;
        parent_[below] = v;
        place(v + 1);
        parent_[below] = above;
      }
    }
    parent_[v] = kNoVertex;
  }

  // Of a string's two directions it takes one, so the judge of crossings has half as much to do.
  void weigh() {
    for (Vertex first = problem_.roots(); first < problem_.size(); ++first) {
      if (!problem_.is_root(parent_[first])) continue;
      Vertex last = first;
      Load load = 0;
      for (Vertex v = first; v < problem_.size();) {
        load += problem_.demand(last = v);
        v = static_cast<Vertex>(std::find(parent_.begin(), parent_.end(), v) - parent_.begin());
      }
      if (last > first || load > problem_.capacity()) return;
    }
    if (judge_.has_edges(parent_)) trees_.push_back({parent_, judge_.cost(parent_)});
  }

  const Problem& problem_;
  test::Judge judge_;
  Parents parent_;
  std::vector<Tree> trees_;
};

// For capacities alone: the cheapest ring through each set of terminals, and then the best
// partition.
Cost cost_by_subsets(const Problem& problem) {
  constexpr Cost kNone = kMaxSum;
  const int count = problem.terminals();
  const int first = problem.roots();
  const auto cost = [&](Vertex u, Vertex v) { return std::min(kNone, problem.cost(u, v)); };
  std::vector<Cost> ring(1U << count, kNone);
  for (Vertex root = 0; root < first; ++root) {
    std::vector<std::vector<Cost>> path(ring.size(), std::vector<Cost>(count, kNone));
    for (int i = 0; i < count; ++i) path[1U << i][i] = cost(root, first + i);
    for (unsigned set = 1; set < ring.size(); ++set) {
      Load load = 0;
      for (int i = 0; i < count; ++i) load += (set >> i & 1U) * problem.demand(first + i);
      for (int last = 0; last < count && load <= problem.capacity(); ++last) {
        if (path[set][last] == kNone) continue;
        ring[set] = std::min(ring[set], path[set][last] + cost(first + last, root));
        for (int next = 0; next < count; ++next) {
          Cost& longer = path[set | 1U << next][next];
          if ((set >> next & 1U) == 0)
            longer = std::min(longer, path[set][last] + cost(first + last, first + next));
        }
      }
    }
  }
  std::vector<Cost> best = ring;
  for (unsigned set = 1; set < ring.size(); ++set) {
    for (unsigned part = (set - 1) & set; part > set / 2; part = (part - 1) & set)
      best[set] = std::min(best[set], ring[part] + best[set ^ part]);
  }
  return best.back() == kNone ? kNoTree : best.back();
}

Problem routing_problem(std::uint64_t seed, int terminals) {
  Random random(seed);
  const int roots = 1 + (random.chance(0.3) ? 1 : 0);
  constexpr Load kRanges[][2] = {{1, 1}, {1, 9}, {0, 3}, {3, 9}, {1, 100'000}};
  const auto [low, high] = kRanges[random.below(5)];
  std::vector<Load> demands(roots + terminals);
  for (Load& demand : demands) demand = random.between(low, high);
  Problem problem(demands, high + random.between(high, 3 * high));
  problem.set_roots(roots);
  std::vector<geometry::Point> at(problem.size());
  for (geometry::Point& point : at) point = {1000 * random.unit(), 1000 * random.unit()};
  const bool planar = random.chance(0.6);
  const double absent = random.chance(0.2) ? 0.3 : 0;
  for (Vertex v = 1; v < problem.size(); ++v) {
    for (Vertex u = 0; u < v; ++u) {
      const Cost cost = planar ? std::llround(std::hypot(at[u].x - at[v].x, at[u].y - at[v].y))
                               : random.between(0, 200);
      problem.set_cost(u, v, random.chance(absent) ? kNoEdge : cost);
    }
  }
  problem.add_rule(rules::rings());
  return problem;
}

// A stern host takes no layout from the heuristic, which could hide a wrong deduction.
class RingHost : public test::PlainHost {
 public:
  RingHost(const Problem& problem, bool stern) : PlainHost(problem), stern_(stern) {}
  void offer(const Parents& parent, std::string_view source) override {
    const Tree before = best;
    PlainHost::offer(parent, source);
    if (stern_ && source == "annealing") best = before;
  }
  // A cutoff just above the optimum leaves the reductions no slack.
  Cost cutoff() const override { return std::min(best.cost, given_cutoff); }
  Cost best_cost() const override { return best.cost; }

  Cost given_cutoff = kNoTree;

 private:
  bool stern_;
};

Tree proven(const Problem& problem, int seed, const Tree& optimum) {
  lp::Settings settings;
  settings.seed = seed;
  settings.debug_tree = optimum.parent;
  settings.parameters.heuristic = seed % 4 == 1;
  settings.parameters.capacity_cuts = seed % 5 != 0;
  settings.parameters.subset_row_cuts = seed % 7 > 1;
  if (seed % 11 == 0) settings.node_memory_bytes = 0;
  RingHost host(problem, seed % 2 == 0);
  if (seed % 3 == 0 && optimum.cost != kNoTree) host.given_cutoff = optimum.cost + 1;
  host.search(*make_engine(problem, settings));
  return host.best;
}

// Returns whether the problem has a layout.
bool expect_optimum(Problem problem, int seed) {
  problem.add_rule(rules::rings());
  const Tree optimum = EveryLayout(problem).best;
  if (find_infeasibility(problem)) {
    EXPECT_FALSE(optimum.exists()) << seed;
    return false;
  }
  const Tree found = proven(problem, seed, optimum);
  EXPECT_EQ(found.cost, optimum.cost) << seed;
  EXPECT_TRUE(!found.exists() || test::Judge(problem).accepts(found.parent)) << seed;
  return optimum.exists();
}

TEST(Rings, AreOptimalUnderEveryMixOfRules) {
  int feasible = 0;
  for (int seed = 0; seed < ring_seeds(600) && !HasFailure(); ++seed) {
    const int most = seed % 20 < 2 ? 6 : 5;
    const bool wide = seed / 2 % 3 != 0;
    feasible +=
        expect_optimum(
            wide ? test::widely_ruled_problem(seed, most) : test::ruled_problem(seed, most), seed)
            ? 1
            : 0;
  }
  EXPECT_GT(feasible, ring_seeds(100));
}

TEST(Rings, ThatTouchCrossJustAsTheDefinitionSays) {
  int feasible = 0;
  for (int seed = 0; seed < ring_seeds(200) && !HasFailure(); ++seed)
    feasible +=
        expect_optimum(test::crowded_layout(seed, seed % 25 == 0 ? 6 : 4 + seed / 2 % 2), seed) ? 1
                                                                                                : 0;
  EXPECT_GT(feasible, ring_seeds(100));
}

// With more terminals than a terminal has neighbours, columns have cycles.
TEST(Rings, AreOptimalWhereRoutesAreNotElementary) {
  for (int seed = 0; seed < ring_seeds(60); ++seed) {
    const Problem problem = routing_problem(seed, 9 + seed % 4);
    if (find_infeasibility(problem)) continue;
    const Cost optimum = cost_by_subsets(problem);
    const Tree found = proven(problem, seed, {{}, optimum});
    ASSERT_EQ(found.cost, optimum) << seed;
    ASSERT_EQ(proven(problem, seed + 1, found).cost, optimum) << seed;
  }
}

TEST(Rings, AreOptimalWhenWorkersShareTheSearch) {
  std::int64_t nodes = 0;
  constexpr int kSeeds = 15;
  for (int seed = 0; seed < kSeeds; ++seed) {
    const Problem problem = routing_problem(seed, 11);
    if (find_infeasibility(problem)) continue;
    lp::Settings settings;
    settings.parameters.heuristic = false;
    settings.parameters.capacity_cuts = settings.parameters.subset_row_cuts = false;
    search::Master::Settings of_master;
    of_master.workers = 3;
    test::ShuffledJob job(
        problem, of_master, {}, [&] { return make_engine(problem, settings); }, seed);
    const search::State end = job.finish();
    ASSERT_EQ(end.incumbent.cost, cost_by_subsets(problem)) << seed;
    nodes += end.nodes;
  }
  EXPECT_GT(nodes, 2 * kSeeds);
}

TEST(Rings, AreFreeOfCrossingsFromTheStart) {
  for (int seed = 0; seed < ring_seeds(10); ++seed) {
    Random random(seed);
    const int roots = 1 + seed % 3;
    std::vector<geometry::Point> at(200);
    for (geometry::Point& point : at) point = {random.unit(), random.unit()};
    Problem problem(std::vector<Load>(at.size(), 1), 1 + random.below(60),
                    geometry::Metric(geometry::Metric::Kind::kEuclidean, at), 1e9);
    problem.set_roots(roots);
    problem.add_rule(rules::rings());
    problem.add_rule(rules::no_crossings(
        std::make_shared<geometry::Routes>(at, roots, std::vector<geometry::Zone>())));
    EXPECT_TRUE(first_layout(problem).exists()) << seed;
  }
}

// Checkpoints store these codes.
TEST(Rings, KeepTheMeaningOfTheirPrefixes) {
  Problem problem({0, 1, 1, 1}, 3);
  for (Vertex v = 1; v < 4; ++v) {
    for (Vertex u = 0; u < v; ++u) problem.set_cost(u, v, u == kRoot ? 10 * v : u + v);
  }
  problem.add_rule(rules::rings());
  const Instance instance(problem);
  const Ring ring{kRoot, {1, 3, 2}};
  const auto expect = [&](const std::vector<std::int32_t>& code, bool at_least, Load limit,
                          double sum) {
    const Row row = *decode_decisions(instance, code).at(0);
    EXPECT_EQ(std::tuple(row.at_least, row.limit,
                         row.coefficient(instance, ring) + row.coefficient(kRoot)),
              std::tuple(at_least, limit, sum));
    std::vector<std::int32_t> again;
    encode_decision(row, again);
    EXPECT_EQ(again, code);
  };
  expect({0, 0, 0, 2, 1, 2}, false, 0, 0);             // Not the edge 1-2.
  expect({0, 1, 1, 6, 0, 2, 0, 3, 1, 3}, true, 1, 2);  // One of 0-2, 0-3 and 1-3.
  expect({1, 1, 2, 0}, true, 2, 1);                    // Two rings or more.
  expect({1, 0, 3, 1, 0}, false, 3, 1);                // At most three at the root.
  expect({2, 0, 0, 1, 0}, false, 0, 1);                // The root is closed.
  expect({3, 0, 1, 2, 1, 2}, false, 1, 2);             // The set {1, 2} is entered once.
  for (const std::vector<std::int32_t>& code :
       std::vector<std::vector<std::int32_t>>{{0, 0, 0},
                                              {4, 0, 0, 0},
                                              {0, 0, 0, 2, 1, 4},
                                              {0, 0, 1, 2, 1, 2},
                                              {1, 1, 1, 1, 1},
                                              {3, 0, 1, 0}}) {
    EXPECT_THROW(decode_decisions(instance, code), InputError);
  }
}

}  // namespace
}  // namespace cmst::rings
