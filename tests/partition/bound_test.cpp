#include <gtest/gtest.h>

#include <algorithm>

#include "partition/every_setting.hpp"
#include "partition/plain_search.hpp"
#include "partition/ppmst.hpp"
#include "support/oracle.hpp"
#include "support/plain_host.hpp"
#include "support/small_problems.hpp"

namespace cmst::test {
namespace {

using partition::Edge;
using partition::Penalty;
using partition::Stage;

// The engine's tables, to be moved by hand.
template <class Key>
struct Tables {
  Tables(const Problem& problem, const partition::Settings& settings)
      : stages(partition::Stages::sort(problem, never).value()),
        groups(stages),
        ppmst(stages, groups, settings) {
    groups.fill(never);
  }

  void move_to(const std::vector<Edge>& joins) {
    while (groups.joins() > std::ssize(joins) ||
           (groups.joins() > 0 &&
            stages.edge(groups.joined(groups.joins() - 1)) != joins[groups.joins() - 1])) {
      groups.undo();
    }
    while (groups.joins() < std::ssize(joins)) groups.join(stages.stage_of(joins[groups.joins()]));
  }

  static bool never() { return false; }
  partition::Stages stages;
  partition::Groups<Key> groups;
  partition::Ppmst<Key> ppmst;
};

// Follows the plain search with the tables, and then with the whole engine.
template <class Key>
void expect_plain_bounds(const Problem& problem, const partition::Settings& settings, int limit) {
  Tables<Key> tuned(problem, settings);
  PlainHost host(problem);
  const auto engine = partition::make_engine(problem, settings);
  engine->add({});
  PlainSearch plain(problem, settings);
  plain.node_limit = limit;
  plain.observer = [&](const PlainVertex& vertex, const PlainBound& expected) {
    const bool left_child =
        !vertex.joins.empty() && tuned.stages.edge(vertex.decided) == vertex.joins.back();
    tuned.move_to(vertex.joins);
    const bool spans = (left_child && tuned.ppmst.inherit(vertex.decided)) ||
                       tuned.ppmst.build(vertex.decided + 1);
    const Cost bound = spans ? tuned.ppmst.bound(kNoTree) : kNoTree;
    if (::testing::Test::HasFailure()) return;
    EXPECT_EQ(bound, expected.cost) << "vertex " << plain.nodes;
    EXPECT_EQ(bound != kNoTree && tuned.ppmst.feasible(), expected.feasible);
  };
  plain.run();
  while (engine->busy() && engine->nodes() < limit) engine->step(host, limit - engine->nodes());
  EXPECT_EQ(engine->nodes(), plain.nodes);
  EXPECT_EQ(host.best.cost, plain.best);
}

TEST(PartitionBound, EqualsThePlainOneAtEveryVertex) {
  for (int seed = 0; seed < 200 && !HasFailure(); ++seed) {
    const Problem problem = small_problem(seed, 14);
    for (partition::Settings settings : every_setting()) {
      SCOPED_TRACE("seed " + std::to_string(seed) + ", " + describe(settings));
      settings.vectorise = seed % 4 < 2;
      (seed % 2 == 0 ? expect_plain_bounds<std::uint16_t>
                     : expect_plain_bounds<std::uint32_t>)(problem, settings, 300);
    }
  }
}

TEST(PartitionBound, EqualsThePlainOneAtEveryWidth) {
  for (const int terminals : {16, 17, 32, 40, 48, 64, 65, 130}) {
    for (const Problem& problem : {corner_problem(terminals, terminals, 12, 4),
                                   small_problem(terminals, terminals, terminals)}) {
      for (partition::Settings settings : every_setting()) {
        SCOPED_TRACE(std::to_string(terminals) + " terminals, " + describe(settings));
        settings.vectorise = settings.penalty != Penalty::kNone;
        expect_plain_bounds<std::uint16_t>(problem, settings, 200);
      }
    }
  }
  expect_plain_bounds<std::uint32_t>(corner_problem(1, 370, 10), {.starting_tree = false}, 400);
}

struct Spanning {
  std::vector<Edge> edges;
  Cost cost;
  Load subtrees;
};

std::vector<Spanning> trees_without_capacity(const Problem& problem) {
  Problem relaxed(problem.demands(), problem.total_demand());
  for (Vertex v = 1; v < problem.size(); ++v) {
    for (Vertex u = 0; u < v; ++u) relaxed.set_cost(u, v, problem.cost(u, v));
  }
  std::vector<Spanning> trees;
  for_each_tree(relaxed, [&](const Parents& parent, const Verdict& verdict) {
    trees.push_back({{}, verdict.cost, std::count(parent.begin(), parent.end(), kRoot)});
    for (Vertex v = 1; v < problem.size(); ++v) {
      trees.back().edges.push_back({std::min(v, parent[v]), std::max(v, parent[v])});
    }
  });
  return trees;
}

// The cheapest tree with S or more root edges, of the vertex's joins and its usable edges.
Cost cheapest_completion(const Problem& problem, const std::vector<Spanning>& trees,
                         const PlainVertex& vertex) {
  Cost cheapest = kNoTree;
  for (const Spanning& tree : trees) {
    if (tree.cost >= cheapest || tree.subtrees < problem.subtrees_for(problem.total_demand())) {
      continue;
    }
    std::size_t usable = 0;
    std::size_t joined = 0;
    for (const Edge edge : tree.edges) {
      usable += vertex.usable(problem, edge);
      joined += std::count(vertex.joins.begin(), vertex.joins.end(), edge);
    }
    if (joined == vertex.joins.size() && usable + joined == tree.edges.size()) cheapest = tree.cost;
  }
  return cheapest;
}

TEST(PartitionBound, ExactIsTheTrueCostOfMoreRootEdgesAndNoPenaltyPassesIt) {
  int several_lacking = 0;
  for (int seed = 0; seed < 150; ++seed) {
    const Problem problem = seed % 2 == 0 ? small_problem(seed, 5, 5) : corner_problem(seed, 5, 2);
    const std::vector<Spanning> trees = trees_without_capacity(problem);
    const std::vector<Edge> edges = sorted_edges(problem);
    Tables<std::uint16_t> tuned(problem, {});
    PlainSearch plain(problem, {.penalty = Penalty::kNone, .central_arc_rule = false});
    plain.observer = [&](const PlainVertex& vertex, const PlainBound& /*bound*/) {
      const Cost truth = cheapest_completion(problem, trees, vertex);
      tuned.move_to(vertex.joins);
      const bool spans = tuned.ppmst.build(vertex.decided + 1);
      EXPECT_EQ(spans ? tuned.ppmst.bound(kNoTree) : kNoTree, truth) << "seed " << seed;
      EXPECT_LE(plain_bound(problem, edges, vertex, Penalty::kCycle).cost, truth);
      EXPECT_LE(plain_bound(problem, edges, vertex, Penalty::kClassic).cost, truth);
      several_lacking += spans && tuned.groups.subtrees() + std::ssize(tuned.ppmst.gates()) + 2 <=
                                      problem.subtrees_for(problem.total_demand());
    };
    plain.run();
  }
  EXPECT_GT(several_lacking, 100);
}

// Section 2.2 of the paper gives nine groups in three subtrees, Q = 4, S = 5, both sequences of
// terms, and CC = 17 and CE = 10 for group 2. The other costs here are chosen to agree with that.
TEST(PartitionBound, GivesThePapersWorkedPenalties) {
  Problem problem(std::vector<Load>(10, 2), 4);
  constexpr Cost kGates[] = {0, 1, 17, 1, 12, 11, 12, 19, 1, 20};
  for (Vertex group = 1; group <= 9; ++group) problem.set_cost(kRoot, group, kGates[group]);
  constexpr int kEdges[][3] = {{1, 2, 10}, {3, 4, 5}, {3, 5, 5}, {3, 6, 10}, {6, 7, 8}, {8, 9, 12}};
  for (const auto& [u, v, cost] : kEdges) problem.set_cost(u, v, cost);

  const auto expect = [&](Penalty kind, Cost penalty, const std::vector<Cost>& terms) {
    Tables<std::uint16_t> tuned(problem, {.penalty = kind});
    ASSERT_TRUE(tuned.ppmst.build(1));
    EXPECT_EQ(tuned.ppmst.bound(kNoTree), 53 + penalty);
    partition::Penalties penalties(tuned.stages, kind);
    Cost sum = 0;
    for (int lacking = 1; lacking <= 6; ++lacking) {
      EXPECT_EQ(penalties(tuned.ppmst.hooks(), 0, lacking), sum += terms[lacking - 1]);
    }
    EXPECT_EQ(penalties(tuned.ppmst.hooks(), 0, 7), kNoTree);
  };
  expect(Penalty::kClassic, 5, {1, 4, 7, 7, 8, 14});
  expect(Penalty::kCycle, 8, {2, 6, 7, 7, 8, 9});
  expect(Penalty::kExact, 8, {2, 6, 7, 7, 8, 11});
}

}  // namespace
}  // namespace cmst::test
