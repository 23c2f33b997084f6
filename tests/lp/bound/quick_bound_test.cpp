#include "lp/bound/quick_bound.hpp"

#include <gtest/gtest.h>

#include "support/seeds.hpp"
#include "support/small_problems.hpp"

namespace cmst::lp {
namespace {

TEST(QuickBound, OfManySitesIsAtMostThatByShortestPaths) {
  int close = 0;
  for (int seed = 0; seed < test::seeds(10); ++seed) {
    const Problem sites = test::sites_problem(seed, kMaxTabledVertices, 3 + seed);
    const Cost exact = quick_bound(test::as_matrix(sites));
    const Cost bound = quick_bound(sites);
    ASSERT_LE(bound, exact) << seed;
    close += bound >= exact - exact / 10 ? 1 : 0;
  }
  EXPECT_GT(close, 0);
}

// Houses 1.4 apart on a line: an edge between neighbours costs 1, so paths beat direct edges.
TEST(QuickBound, AllowsForRoundingAlongAPath) {
  std::vector<geometry::Point> points(2001);
  for (int v = 0; v < std::ssize(points); ++v) points[v].x = 1.4 * v;
  const geometry::Metric metric(geometry::Metric::Kind::kEuc2d, points);
  EXPECT_EQ(quick_bound({std::vector<Load>(2001, 1), 2000, metric, 1}), 2000);
}

}  // namespace
}  // namespace cmst::lp
