// The installed interface, through the shared library.

#include <gtest/gtest.h>

#include <cmath>
#include <filesystem>
#include <future>

#include "cmst/cmst.hpp"
#include "support/oracle.hpp"
#include "support/small_problems.hpp"

namespace cmst {
namespace {

/// The problem with its vertices rotated, so that the root is `root`.
Instance instance_of(const Problem& problem, int root = 0) {
  const int n = problem.size();
  Instance instance{std::vector<Load>(n), {}, problem.capacity(), root};
  for (Vertex u = 0; u < n; ++u) {
    instance.demands[(u + root) % n] = problem.demand(u);
    for (Vertex v = 0; v < u; ++v) {
      if (!problem.has_edge(u, v)) continue;
      instance.edges.push_back({(u + root) % n, (v + root) % n, problem.cost(u, v)});
    }
  }
  return instance;
}

Options with_partition() {
  Options options;
  options.algorithm = "partition";
  return options;
}

const Instance kTriangle = {
    {0, 1, 1}, {{0, 1, 4}, {0, 2, 5}, {1, 2, 9}, {2, 1, 1}, {1, 2, 7}}, 2, 0};

TEST(Library, ObeysRulesInTheCallersNumbers) {
  // A square with the corners 0 to 3, whose diagonals are cheap.
  const Instance square{
      {1, 1, 1, 1}, {{0, 1, 5}, {1, 2, 6}, {2, 3, 7}, {3, 0, 8}, {0, 2, 1}, {1, 3, 2}}, 3, 0};
  Rules rules;
  EXPECT_EQ(solve_with_rules(square, rules).cost, 8);
  rules.roots = {{3}, {2}};
  EXPECT_EQ(solve_with_rules(square, rules).parent, (Parents{2, 3, -1, -1}));
  rules.no_crossings = {{0, 0}, {1, 0}, {1, 1}, {0, 1}};
  EXPECT_EQ(solve_with_rules(square, rules).parent, (Parents{2, 0, -1, -1}));
  rules.cables = {{1, 1}, {2, 2.5}};
  EXPECT_EQ(solve_with_rules(square, rules).parent, (Parents{2, 2, -1, -1}));
  rules.roots[1].max_load = 1;
  EXPECT_EQ(solve_with_rules(square, rules).cost, 10);
  EXPECT_THROW(solve_with_rules(square, rules, with_partition()), std::invalid_argument);
  Options crossing;
  crossing.initial = {2, 3, -1, -1};
  EXPECT_THROW(solve_with_rules(square, rules, crossing), std::invalid_argument);
  rules.max_feeders = 1;
  rules.max_degree = 1;
  EXPECT_EQ(solve_with_rules(square, rules).status, Status::kInfeasible);
  rules.roots = {{3}, {3}};
  EXPECT_THROW(solve_with_rules(square, rules), std::invalid_argument);
}

TEST(Library, SolvesWithAnyRootAndSpeaksInTheCallersNumbers) {
  for (int seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    const Problem problem = test::small_problem(seed, 8);
    const int n = problem.size();
    const int root = seed % n;
    const Result result = solve(instance_of(problem, root));
    const Tree optimum = test::subset_optimum(problem);
    EXPECT_EQ(result.status, optimum.exists() ? Status::kOptimal : Status::kInfeasible);
    EXPECT_EQ(result.cost.value_or(kNoTree), optimum.cost);
    EXPECT_EQ(result.lower_bound, optimum.cost);
    ASSERT_EQ(result.parent.size(), optimum.parent.size());
    if (!optimum.exists()) continue;
    EXPECT_EQ(result.parent[root], -1);
    Parents parent(n, kNoVertex);
    for (Vertex v = 1; v < n; ++v) parent[v] = (result.parent[(v + root) % n] + n - root) % n;
    const Verdict verdict = check_tree(problem, parent);
    EXPECT_TRUE(verdict.valid());
    EXPECT_EQ(verdict.cost, optimum.cost);
  }
}

TEST(Library, TakesTheCheapestOfParallelEdgesAlsoInCallsSideBySide) {
  auto other = std::async(std::launch::async, [] { return solve(kTriangle); });
  EXPECT_EQ(solve(kTriangle).cost, 5);
  EXPECT_EQ(other.get().parent, (std::vector{-1, 0, 1}));
}

TEST(Library, SearchesOnTheThreadsThatItIsGiven) {
  Options options;
  options.threads = 3;
  const Result result = solve(kTriangle, options);
  EXPECT_EQ(result.cost, 5);
  EXPECT_EQ(result.threads, 3);
  options.threads = 0;
  EXPECT_THROW(solve(kTriangle, options), std::invalid_argument);
}

TEST(Library, SolvesAnInstanceThatIsOnlyARoot) {
  const Result result = solve({{0}, {}, 1, 0});
  EXPECT_EQ(result.status, Status::kOptimal);
  EXPECT_EQ(result.cost, 0);
}

TEST(Library, ReturnsTheInitialTreeIfItMayNotSearch) {
  Options options;
  options.initial = {-1, 0, 0};
  options.node_limit = 0;
  const Result result = solve(kTriangle, options);
  EXPECT_EQ(result.status, Status::kLimit);
  EXPECT_EQ(result.cost, 9);
}

TEST(Library, IsCancelledFromItsProgress) {
  Options options = with_partition();
  int calls = 0;
  options.on_progress = [&calls](const Progress&) { ++calls; };
  options.cancelled = [&calls] { return calls >= 2; };
  const Result result = solve(instance_of(test::corner_problem(5, 45, 6)), options);
  EXPECT_EQ(result.status, Status::kInterrupted);
  EXPECT_LT(result.lower_bound, result.cost);
}

TEST(Library, PassesOnWhatACallbackThrows) {
  Options options = with_partition();
  options.on_progress = [](const Progress&) { throw std::range_error("mine"); };
  EXPECT_THROW(solve(instance_of(test::corner_problem(5, 45, 6)), options), std::range_error);
}

TEST(Library, KeepsLargeNumbersExactAndTakesZerosForCosts) {
  constexpr Cost kLarge = 100'000'000'000'000'001;
  const Instance large = {{-7, kLarge, kLarge + 1},
                          {{0, 1, kLarge}, {0, 2, kLarge + 2}, {1, 2, 0}, {1, 1, 3}},
                          2 * kLarge,
                          0};
  EXPECT_EQ(solve(large).cost, 2 * kLarge + 2);
  Instance roomy = large;
  for (const Load capacity : {2 * kLarge + 1, kMaxSum}) {
    roomy.capacity = capacity;
    EXPECT_EQ(solve(roomy).cost, kLarge);
  }
  EXPECT_EQ(solve({{0, 1, 1}, {{0, 1, 0}, {0, 2, 0}, {1, 2, 0}}, 1, 0}).cost, 0);
}

TEST(Library, CountsItsMaxFeedersOverAllRoots) {
  const Instance pairs = {{0, 0, 1, 1}, {{0, 2, 1}, {1, 3, 1}, {2, 3, 10}}, 2, 0};
  Rules rules;
  rules.roots = {{0, INT32_MAX, INT64_MAX}, {1}};
  rules.max_feeders = 1;
  EXPECT_EQ(solve_with_rules(pairs, rules).cost, 11);
}

TEST(Library, VerifiesInTheCallersNumbers) {
  const Model model({{1, 1, 0}, {{0, 1, 4}, {0, 2, 5}, {1, 2, 7}}, 1, 2});
  EXPECT_EQ(model.verify({2, 2, -1}).cost, 12);
  EXPECT_TRUE(model.verify({2, 2, -1}).violations.empty());
  EXPECT_EQ(model.verify({1, 2, -1}).violations,
            std::vector<std::string>{"the subtree at '1' has a load of 2, above the capacity 1"});
  EXPECT_FALSE(model.verify({1, 0, -1}).cost);
  EXPECT_FALSE(model.verify({9, 2, -1}).violations.empty());
  EXPECT_THROW(model.verify({2, 2}), std::invalid_argument);
}

TEST(Library, ReadsAFileAndResumesItsCheckpoint) {
  const std::string farm = CMST_SOURCE_DIR "/examples/layout/farm.csv";
  const Model model = Model::read(farm, {{"capacity", "7"}, {"max-degree", "2"}});
  EXPECT_EQ(model.labels().at(1), "East");
  EXPECT_EQ(model.decimals(), 2);
  std::string folder = std::filesystem::temp_directory_path() / "cmst library XXXXXX";
  Options options;
  options.checkpoint = std::string(mkdtemp(folder.data())) + "/run.ckpt";
  options.node_limit = 0;
  options.cutoff = 2'000'001;
  EXPECT_EQ(model.solve(options).status, Status::kLimit);
  options.node_limit = options.cutoff = std::nullopt;
  std::string said;
  options.on_notice = [&said](const std::string& notice) { said += notice; };
  const Result result = model.solve(options);
  EXPECT_NE(said.find("resuming"), std::string::npos);
  EXPECT_EQ(result.status, Status::kCutoff);
  EXPECT_EQ(result.lower_bound, 2'000'001);
  EXPECT_EQ(model.verify(result.parent).cost, result.cost);
  std::filesystem::remove_all(folder);
  try {
    Model::read(farm, {{"capacity", "7"}, {"max-degree", "0"}});
    FAIL();
  } catch (const std::invalid_argument& error) {
    EXPECT_STREQ(error.what(), "the option \"max-degree\" is a whole number from 1, not '0'");
  }
}

TEST(Library, RefusesBadInput) {
  const std::vector<void (*)(Instance&, Options&)> faults = {
      [](Instance& i, Options&) { i = {}; },
      [](Instance& i, Options&) { i.root = 3; },
      [](Instance& i, Options&) { i.capacity = -1; },
      [](Instance& i, Options&) { i.demands[1] = -1; },
      [](Instance& i, Options&) { i.edges[0].to = -1; },
      [](Instance& i, Options&) { i.edges[0].cost = -1; },
      [](Instance& i, Options&) { i.edges[0].cost = kMaxSum; },
      [](Instance&, Options& o) { o.algorithm = "guess"; },
      [](Instance&, Options& o) { o.time_limit = std::nan(""); },
      [](Instance&, Options& o) { o.node_limit = -1; },
      [](Instance&, Options& o) { o.gap = 5; },
      [](Instance&, Options& o) { o.initial.assign(2, 0); },
      [](Instance&, Options& o) {
        o.initial = std::vector{-1, 2, 1};
      }};
  for (const auto spoil : faults) {
    Instance instance = kTriangle;
    Options options;
    spoil(instance, options);
    EXPECT_THROW(solve(instance, options), std::invalid_argument);
  }
}

}  // namespace
}  // namespace cmst
