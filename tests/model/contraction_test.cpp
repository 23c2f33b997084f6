#include "model/contraction.hpp"

#include <gtest/gtest.h>

#include "model/spanning_tree.hpp"
#include "support/oracle.hpp"
#include "support/ruled_problems.hpp"
#include "support/seeds.hpp"
#include "support/small_problems.hpp"

namespace cmst {
namespace {

TEST(Contraction, RelaxesEveryProblemAndIsExactWithoutRules) {
  for (int seed = 0; seed < test::seeds(400); ++seed) {
    const Problem ruled = test::ruled_problem(seed, 5);
    Problem bare = seed % 2 == 0 ? test::as_matrix(ruled) : test::as_edge_list(ruled);
    bare.set_roots(ruled.roots());
    const Contraction contraction(bare);
    ASSERT_TRUE(contraction.plain().plain());
    ASSERT_EQ(contraction.plain(), Contraction(ruled).plain());
    const Tree least = test::subset_optimum(contraction.plain());
    ASSERT_EQ(least.cost, test::ruled_optimum(bare).cost) << seed;
    ASSERT_LE(least.cost, test::ruled_optimum(ruled).cost) << seed;
    if (!least.exists()) continue;
    const Parents expanded = contraction.expand(least.parent);
    const Verdict verdict = check_tree(bare, expanded);
    ASSERT_TRUE(verdict.valid());
    ASSERT_EQ(verdict.cost, least.cost);
    ASSERT_EQ(contraction.contract(expanded), least.parent);
  }
}

TEST(Contraction, OfSitesKeepsThemAndHasTheCostsOfTheMatrix) {
  for (int seed = 0; seed < test::seeds(60); ++seed) {
    Problem sites = test::sites_problem(seed, seed == 0 ? kMaxTabledVertices + 5 : 130, 9);
    Problem matrix = test::as_matrix(sites);
    sites.set_roots(2 + seed % 4);
    matrix.set_roots(sites.roots());
    const Contraction of_sites(sites);
    const Contraction of_matrix(matrix);
    ASSERT_EQ(of_sites.plain().form(), Problem::Form::kSites);
    ASSERT_EQ(of_sites.plain(), of_matrix.plain()) << seed;
    const auto span = [](const Problem& problem) {
      return check_tree(problem, minimum_spanning_tree(problem)).cost;
    };
    ASSERT_EQ(span(of_sites.plain()), span(of_matrix.plain())) << seed;
  }
}

}  // namespace
}  // namespace cmst
