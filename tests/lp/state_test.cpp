#include <gtest/gtest.h>

#include <algorithm>

#include "lp/columns/enumeration.hpp"
#include "lp/engine.hpp"
#include "lp/fixtures.hpp"
#include "lp/frontier.hpp"
#include "lp/stored/warm_start.hpp"
#include "model/errors.hpp"
#include "support/oracle.hpp"
#include "support/small_problems.hpp"

namespace cmst::lp {
namespace {

constexpr std::int64_t kPseudocosts[] = {7, 8, 9};

// Terminals 1 to 3 in a row, far from the root; two fit a subtree.
Problem three_in_a_row() {
  Problem problem({0, 1, 1, 1}, 2);
  for (Vertex v = 1; v <= 3; ++v) {
    for (Vertex u = 0; u < v; ++u) problem.set_cost(u, v, u == kRoot ? 10 + v : 3 * u * (v - u));
  }
  return problem;
}

// Checkpoints hold warm starts, so version 1 must be read for ever.
// clang-format off
const search::WarmStart kVersion1{
    1, 2, 1, 1,  // A finished pool.
    3, 0x2'0001'0001'0000, 0x2'0001'0003'0000, 0x1'0001'0002'0001,  // Arcs.
    5,  // Cuts, one of each kind.
    0, 1, 1, 3, 1, 2, 3,
    1, -1, 1, 2, 1, 2,
    2, 1, 1, 2, 2, 3,
    3, 1, 2, 3, 1, 2, 3,
    4, 1, 2, 3, 1, 2, 3,
    1, 2, 0x2'0001'0000, 0x1'0002'0001,  // A column.
    10, 1, 0, 0, 1, 1, 1, 1, 1, 1, 1,  // The basis.
    2, 0b0110, 0b1000};  // The pool.
// clang-format on

// The same in version 2.
search::WarmStart version_2() {
  search::WarmStart warm_start = kVersion1;
  warm_start[0] = 2;
  warm_start.insert(warm_start.begin() + 4, {-9'145'688'077'199'674'109, 0});
  return warm_start;
}

TEST(WarmStart, BothVersionsAreReadWhole) {
  const Problem problem = three_in_a_row();
  const Network network(problem);
  const Start state = decode_start(network, kVersion1);
  const Column pair{{kRoot, 1, 2}, {1, 2, 1}};
  EXPECT_EQ(state.domain.pool->column(0), pair);
  EXPECT_EQ(*state.layout.columns.at(0), pair);
  std::vector<Load> right_sides;
  for (const RowPtr& row : state.layout.rows) right_sides.push_back(row->rhs);
  EXPECT_EQ(right_sides, (std::vector<Load>{2, -1, 2, 2, -1}));
  EXPECT_EQ(encode_start(network, state), version_2());
  EXPECT_EQ(encode_start(network, decode_start(network, version_2())), version_2());

  test::PlainHost host(problem);
  host.publish(kVersion1);
  EXPECT_EQ(host.search(*make_engine(problem, {})), 27);
}

TEST(WarmStart, UnderOtherWeightsItKeepsAllThatDoesNotRestOnLevels) {
  Problem problem({0, 300, 340, 366}, 720);
  for (Vertex v = 1; v <= 3; ++v) {
    for (Vertex u = 0; u < v; ++u) problem.set_cost(u, v, three_in_a_row().cost(u, v));
  }
  const Network network(problem, 72);
  for (const search::WarmStart& warm_start : {kVersion1, version_2()}) {
    const Start start = decode_start(network, warm_start);
    const Column pair{{kRoot, 1, network.weight(1) + network.weight(2)}, {1, 2, network.weight(2)}};
    EXPECT_EQ(start.domain.pool->column(0), pair);
    EXPECT_EQ(*start.layout.columns.at(0), pair);
    EXPECT_EQ(start.domain.arcs->size(), 3);
    EXPECT_TRUE(start.domain.allows(pair));
    EXPECT_EQ(start.layout.rows.size(), 4);
  }
}

TEST(WarmStart, AHugePoolIsLeftOutWithItsSubsetRows) {
  const Problem problem = three_in_a_row();
  const Network network(problem);
  Start state = decode_start(network, kVersion1);
  auto pool = std::make_shared<Pool>();
  for (int i = 0; i < 250'000; ++i) pool->add(Column{{kRoot, 3, 1}});
  state.domain.pool = pool;
  const Start sent = decode_start(network, encode_start(network, state));
  EXPECT_EQ(sent.domain.formulation, Formulation::kQArbs);
  EXPECT_EQ(sent.layout.rows.size(), 4);
}

TEST(WarmStart, ADamagedOneIsRefused) {
  const Problem problem = three_in_a_row();
  const Network network(problem);
  for (std::size_t i = 0; i < kVersion1.size(); ++i) {
    search::WarmStart warm_start(kVersion1.begin(), kVersion1.begin() + i);
    EXPECT_THROW(decode_start(network, warm_start), InputError) << i;
    warm_start = kVersion1;
    warm_start[i] = 0x7777'7777;
    EXPECT_THROW(decode_start(network, warm_start), InputError) << i;
  }
}

TEST(WarmStart, APenaltyIsRefusedWhereNothingCanBeEnumerated) {
  const Problem problem = test::corner_problem(1, Enumerator::kMaxSize, 3);
  const Network network(problem);
  Start start{{Formulation::kQArbs, std::make_shared<Arcs>(network), nullptr}, {}};
  EXPECT_NO_THROW(decode_start(network, encode_start(network, start)));
  start.domain.penalty = 0.5;
  EXPECT_THROW(decode_start(network, encode_start(network, start)), InputError);
}

TEST(Donation, CarriesTheEstimateAndTheRowsOfTheParentsDecisions) {
  const Problem problem = three_in_a_row();
  const Network network(problem);
  const std::vector<Decision> decisions{{{1, 2}, false, 1}, {{1, 2, 3}, true, 3}};
  Start start = decode_start(network, kVersion1);
  start.layout.rows.insert(start.layout.rows.begin() + 2,
                           decisions[0].row(network, Formulation::kPool));
  start.layout.basic.push_back(1);
  start.domain = {Formulation::kEnumeration, start.domain.arcs, nullptr, 0.5};
  const search::WarmStart donation = encode_donation(network, 12.75, start, kPseudocosts);
  EXPECT_TRUE(std::ranges::equal(pseudocosts_in(donation), kPseudocosts));
  EXPECT_EQ(estimate_in(donation), 12.75);

  const Start sent = start_in(network, donation, decisions);
  EXPECT_EQ(sent.decisions, 1);
  EXPECT_EQ(sent.domain.penalty, 0.5);
  const Row& row = *sent.layout.rows.at(2);
  EXPECT_TRUE(row.decision);
  EXPECT_EQ(row.set, decisions[0].set);
  EXPECT_EQ(row.rhs, 1);
  EXPECT_EQ(encode_donation(network, 12.75, sent, kPseudocosts), donation);
  // A warm start serves every prefix, so it may hold no decision.
  EXPECT_THROW(decode_start(network, encode_start(network, start)), InputError);
}

TEST(Donation, CarriesAPoolThatIsTooLargeForACheckpoint) {
  const Problem problem = three_in_a_row();
  const Network network(problem);
  Start start = decode_start(network, kVersion1);
  auto pool = std::make_shared<Pool>();
  for (int i = 0; i < 250'001; ++i) pool->add(start.domain.pool->column(i % 2));
  start.domain.pool = pool;
  const Start sent = start_in(network, encode_donation(network, 0, start, {}), {});
  ASSERT_EQ(sent.domain.pool->size(), pool->size());
  for (const int i : {0, 1, 2, 249'999, 250'000})
    EXPECT_EQ(sent.domain.pool->column(i), pool->column(i));
  EXPECT_EQ(sent.layout.rows.size(), start.layout.rows.size());
}

// A search in which every prefix has two children, down to a depth.
std::int64_t peak_bytes(std::int64_t budget, std::size_t depth) {
  Frontier frontier(budget, 3);
  frontier.push({});
  std::int64_t peak = 0;
  std::int64_t leaves = 0;
  while (!frontier.empty()) {
    Node node = frontier.pop();
    leaves += node.prefix.decisions.size() == depth ? 1 : 0;
    node.prefix.decisions.push_back(0);
    node.estimate += 1;
    for (int child = 0; child < 2 && node.prefix.decisions.size() <= depth; ++child)
      frontier.push(node);
    peak = std::max(peak, frontier.bytes());
  }
  EXPECT_EQ(leaves, 1 << depth);
  EXPECT_EQ(frontier.bytes(), 0);
  return peak;
}

TEST(Frontier, StaysWithinItsBudgetButForOnePath) {
  EXPECT_GT(peak_bytes(1 << 30, 12), 500'000);
  EXPECT_LT(peak_bytes(20'000, 12), 20'000 + 13 * 300);
}

TEST(Frontier, ASearchWithoutAnyBudgetIsStillExact) {
  for (int seed = 0; seed < 20; ++seed) {
    const Problem problem = test::corner_problem(seed, 12, 15, 9);
    Settings settings;
    settings.method = Method::kCut;
    settings.node_memory_bytes = 0;
    EXPECT_EQ(test::PlainHost(problem).search(*make_engine(problem, settings)),
              test::subset_optimum(problem).cost);
  }
}

}  // namespace
}  // namespace cmst::lp
