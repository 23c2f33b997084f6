// The checker must refuse whatever is false, and may only accept what it has verified.

#include <gtest/gtest.h>

#include <map>
#include <sstream>

#include "check/certificate.hpp"
#include "lp/engine.hpp"
#include "model/random.hpp"
#include "proof/certifying_host.hpp"
#include "proof/instance_of.hpp"
#include "support/oracle.hpp"
#include "support/seeds.hpp"
#include "support/shapes.hpp"
#include "support/small_problems.hpp"

namespace cmst::test {
namespace {

using Lines = std::vector<std::string>;

Lines split(const std::string& text, char at = '\n') {
  Lines parts;
  std::istringstream in(text);
  for (std::string part; std::getline(in, part, at);) parts.push_back(part);
  return parts;
}

std::string join(const Lines& parts, char by = '\n') {
  std::string text;
  for (const std::string& part : parts) text += part + by;
  return text;
}

bool passes(const Problem& problem, const Lines& lines) {
  return check(problem, join(lines)).starts_with("cost");
}

// A true certificate. The seeds vary the method and hold some techniques back, so that the others
// are needed.
struct Sample {
  explicit Sample(int seed)
      : problem(seed % 5 == 4   ? shaped_problem(seed, 9)
                : seed % 5 == 3 ? small_problem(seed, 9, 4)
                                : corner_problem(seed, 11, 14 + seed % 25, 9)) {
    for (Vertex v = 1; v < problem.size() && seed % 35 == 0; ++v) {
      for (Vertex u = 0; u < v; ++u)  // Differences that no LP sees, which lead to leaves.
        problem.set_cost(u, v, (problem.cost(u, v) / 40 + 1) * (Cost{1} << 53) + (u * v) % 3);
    }
    if (find_infeasibility(problem)) return;
    lp::Settings settings;
    settings.method = seed % 2 == 0 ? lp::Method::kPrice : lp::Method::kCut;
    if (seed % 6 == 0) settings.parameters.set("enumeration=off");
    CertifyingHost host(problem);
    optimum = host.search(*lp::make_engine(problem, settings));
    lines = split(certificate_of(problem, host.records, host.best, optimum));
  }

  // Without the tree, which would give the lie away.
  Lines claiming(Cost bound) const {
    Lines changed = lines;
    changed[2] = "bound " + std::to_string(bound);
    changed[3] = "tree 0";
    return changed;
  }

  Problem problem;
  Cost optimum = kNoTree;
  Lines lines;
};

const std::vector<Sample>& samples() {
  static const std::vector<Sample> all = [] {
    std::vector<Sample> made;
    for (int seed = 1; seed <= 60; ++seed) {
      if (Sample sample(seed); sample.optimum != kNoTree) made.push_back(std::move(sample));
    }
    return made;
  }();
  return all;
}

TEST(Checker, AcceptsTheOptimumAndRefusesOneMore) {
  for (const Sample& sample : samples()) {
    ASSERT_EQ(sample.optimum, subset_optimum(sample.problem).cost);
    EXPECT_EQ(check(sample.problem, join(sample.claiming(sample.optimum))),
              verdict(kNoTree, sample.optimum));
    EXPECT_TRUE(
        check(sample.problem, join(sample.claiming(sample.optimum + 1))).starts_with("unproven"));
  }
}

TEST(Checker, RefusesALargerCapacityOrACheaperEdgeThatLowersTheOptimum) {
  int by_capacity = 0;
  int by_edge = 0;
  Random random(1);
  for (const Sample& sample : samples()) {
    const Problem& problem = sample.problem;
    for (int trial = 0; trial < 6; ++trial) {
      Problem other(problem.demands(), problem.capacity() + (trial < 3 ? 1 + trial : 0));
      for (Vertex v = 1; v < problem.size(); ++v) {
        for (Vertex u = 0; u < v; ++u) {
          const bool lowered = trial >= 3 && problem.cost(u, v) > 0 && random.chance(0.1);
          other.set_cost(u, v,
                         lowered ? std::min(problem.cost(u, v) - 1, problem.dearest_edge())
                                 : problem.cost(u, v));
        }
      }
      if (subset_optimum(other).cost == sample.optimum) continue;
      ++(trial < 3 ? by_capacity : by_edge);
      EXPECT_FALSE(passes(other, sample.claiming(sample.optimum)));
    }
  }
  EXPECT_GT(by_capacity, 20);
  EXPECT_GT(by_edge, 20);
}

// Another number for a word of the line, or no line at all.
std::string damaged(const std::string& line, bool drop, Random& random) {
  Lines words = split(line, ' ');
  if (drop) return "";
  std::string& word = words[random.below(static_cast<int>(words.size()))];
  const Lines others{"closed", "leaf", "simple", "full", "arcs", "qarbs", "subtrees", "pool"};
  const auto number = cmst_check::to_integer(word);
  word = !number ? others[random.below(static_cast<int>(others.size()))]
                 : std::to_string(std::array<Cost, 5>{*number + 1, *number - 1, 2 * *number,
                                                      *number / 2, 0}[random.below(5)]);
  return join(words, ' ');
}

// Some damage leaves a valid proof. But no damage may make a false claim pass.
TEST(Checker, NeedsEachKindOfRecordAndIsNotFooledByDamage) {
  std::map<std::string, std::array<int, 2>> refusals;
  Random random(2);
  for (const Sample& sample : samples()) {
    const auto count = static_cast<int>(sample.lines.size());
    for (int at = 0; at < count; ++at) {
      const Lines words = split(sample.lines[at], ' ');
      const bool two_words = words[0] == "cut" || words[0] == "step";
      const std::string kind = two_words ? words[0] + " " + words[1] : words[0];
      if (count > 40 && refusals[kind][0] > 3 && refusals[kind][1] > 3) continue;
      for (const bool drop : {false, true}) {
        Lines lines = sample.lines;
        lines[at] = damaged(lines[at], drop, random);
        refusals[kind][drop ? 1 : 0] += passes(sample.problem, lines) ? 0 : 1;
        if (at == 2) continue;
        Lines lie = sample.claiming(sample.optimum + 1);
        lie[at] = lines[at];
        ASSERT_FALSE(passes(sample.problem, lie)) << join(lie);
      }
    }
  }
  for (const char* kind :
       {"cmst-certificate", "terminals", "bound", "tree", "weights", "costs", "cut capacity",
        "cut multistar", "cut extended", "step arcs", "step qarbs", "step pool", "full", "branch",
        "closed", "leaf", "simple", "end"}) {
    EXPECT_GT(refusals[kind][0], 0) << kind << " changed";
    EXPECT_GT(refusals[kind][1], 0) << kind << " dropped";
  }
}

// The two ways to list subtrees share no code: one joins parts, and one spans every set.
TEST(Checker, EnumeratesExactlyTheCanonicalSubtreesWithinAGap) {
  using namespace cmst_check;
  std::size_t listed = 0;
  for (int seed = 0; seed < seeds(300); ++seed) {
    const Problem problem = small_problem(seed, 9, 3);
    Random random(seed);
    std::vector<int> weights{0};
    std::vector<Int> prize{0};
    const Int typical = problem.dearest_edge() + 1;
    for (Vertex v = 1; v < problem.size(); ++v) {
      weights.push_back(1 + random.below(2));
      prize.push_back(random.between(0, typical));
    }
    const Weighted weighted(instance_of(problem), weights, 2 * problem.size());
    std::deque<Row> rows;
    std::vector<Term> terms;
    for (int i = 0; i < 8; ++i) {
      Row row{static_cast<Row::Kind>(i % 4), {}, 1, 2 + i / 4};
      if (row.kind == Row::Kind::kMultistar) row.denominator = 1 + weighted.capacity / 5;
      for (Vertex v = 1; v < problem.size(); ++v) {
        if (random.chance(0.5)) row.set.push_back(static_cast<std::int16_t>(v));
      }
      terms.push_back(
          {&rows.emplace_back(with_right_side(weighted, row)), random.between(0, typical / 8 + 1)});
    }
    const Arcs arcs = usable_arcs(weighted);
    const Prices prices(weighted, arcs, {std::vector<Int>(problem.size(), 0)}, prize, terms);
    const Int gap = random.between(-typical, typical);
    const auto within_gap = [&](const Pool& all) {
      const auto pool = PoolScan(weighted, prices, all).within(gap).pool;
      std::multiset<std::set<std::tuple<int, int, int>>> subtrees;
      for (int i = 0; i < pool->size(); ++i) {
        std::set<std::tuple<int, int, int>> links;
        for (const int l : (*pool)[i])
          links.emplace(pool->links[l].tail, pool->links[l].head, pool->links[l].level);
        subtrees.insert(links);
      }
      return subtrees;
    };
    QArbs qarbs(weighted, prices);
    qarbs.narrow(gap);
    const auto expected = within_gap(FullSubtrees(weighted, 0).pool);
    ASSERT_EQ(within_gap(enumerate(weighted, neighbours_in_order(weighted), prices, qarbs, gap)),
              expected)
        << seed;
    listed += expected.size();
  }
  EXPECT_GT(listed, 10U * seeds(300));
}

// The example of the manual.
struct Path : testing::Test {
  Path() {
    problem.set_cost(0, 1, 1);
    problem.set_cost(1, 2, 1);
    problem.set_cost(0, 2, 5);
  }
  std::string with(const std::string& proof,
                   const std::string& head = "6 tree 1 0 0 weights 1 1 1") {
    return check(problem, "cmst-certificate 1 terminals 2 bound " + head + "\n" + proof);
  }
  void expect_refusal(const std::string& verdict, const std::string& part) {
    EXPECT_NE(verdict.find(part), std::string::npos) << verdict;
  }

  Problem problem{{0, 1, 1}, 1};
};

TEST_F(Path, PassesByEachMethod) {
  for (const std::string method : {"arcs", "qarbs", "subtrees", "pool"})
    EXPECT_EQ(with("step " + method + " 0 1 5 0 closed end"), "cost 6, bound 6");
  EXPECT_EQ(with("leaf end"), "cost 6, bound 6");
  expect_refusal(with("closed end"), "unproven: test, line 2: the steps of this node do not reach");
  expect_refusal(with("simple end"), "unproven");
}

TEST_F(Path, ItsTreeAndWeightsAreChecked) {
  expect_refusal(with("simple end", "0 tree 1 0 1 weights 1 1 1"), "over the capacity");
  expect_refusal(with("simple end", "0 tree 1 2 1 weights 1 1 1"), "cycle");
  expect_refusal(with("simple end", "0 tree 1 0 2 weights 1 1 1"), "lacks");
  problem = Problem({0, 1, 1}, 2);
  expect_refusal(with("simple end", "0 tree 0 weights 1 1 1"), "heavier than the limit");
}

TEST_F(Path, HostileNumbersAreRefused) {
  const std::string huge = std::to_string(Cost{1} << 60);
  const std::vector<std::pair<std::string, std::string>> cases{
      {"step arcs 0 " + huge + " 0 0", "overflow"},
      {"cut capacity 1 1 step arcs 0 0 0 1 0 " + huge, "overflow"},
      {"cut extended 32768 1 1 1 step qarbs 0 0 0 1 0 1099511627776", "overflow"},
      {"cut subset 1 3 1 1 1 step pool 0 0 0 1 0 " + huge, "overflow"},
      {"cut capacity 1 1 step arcs 0 0 0 1 0 -1", "expected a dual"},
      {"step arcs 0 0 0 1 0 1", "there is no row"},
      {"cut capacity 1 1 step arcs 0 0 0 1 -1 1", "expected a row"},
      {"step arcs 0 0 0 99999999999", "expected a count"},
      {"step arcs 61 0 0 0", "expected a shift"},
      {"step arcs 0 99999999999999999999 0 0", "expected a prize"},
      {"step arcs 0 " + std::string(1000, '1'), "a shorter word"},
      {"cut extended 1 2 1 1 step arcs 0 0 0 1 0 1", "has an extended cut"},
      {"cut capacity 2 1 1", "expected a terminal"},
      {"cut capacity 1000000000", "expected a set's size"},
      {"cut multistar 0 1 1", "expected a divisor"},
      {"costs 1 2 0", "an offset is above"},
      {"costs 0 0 0", "expected a unit"},
      {"full", "does not limit the number of subtrees"},
      {"branch 1 1 1 leaf end", "expected a record, not 'end'"},
      {"leaf end leaf", "expected the end"},
      {"leaf", "expected 'end', not the end"},
      {join(Lines(20'000, "branch 1 1 1")), "too deep"}};
  for (const auto& [proof, part] : cases) expect_refusal(with(proof), part);
}

}  // namespace
}  // namespace cmst::test
