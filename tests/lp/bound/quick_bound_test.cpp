#include "lp/bound/quick_bound.hpp"

#include <gtest/gtest.h>

#include "model/random.hpp"
#include "support/oracle.hpp"
#include "support/seeds.hpp"
#include "support/small_problems.hpp"

namespace cmst::lp {
namespace {

TEST(QuickBound, OfSitesIsAtMostTheOptimum) {
  for (int seed = 0; seed < test::seeds(900); ++seed) {
    const Problem sites = test::sites_problem(seed, 8, 3 + seed % 7);
    ASSERT_LE(quick_bound(sites), test::subset_optimum(sites).cost) << seed;
  }
}

TEST(QuickBound, OfManySitesIsCloseToThatByShortestPaths) {
  Random random(1);
  std::vector<geometry::Point> points(kMaxTabledVertices + 3);
  for (geometry::Point& point : points) point = {random.unit(), random.unit()};
  Problem sites(std::vector<Load>(points.size(), 1), 5,
                {geometry::Metric::Kind::kEuclidean, points}, 1e5);
  Problem matrix = test::as_matrix(sites);
  for (const int roots : {1, 3}) {
    sites.set_roots(roots);
    matrix.set_roots(roots);
    const auto by_paths = static_cast<double>(quick_bound(matrix));
    EXPECT_NEAR(quick_bound(sites), by_paths, by_paths / 1000);
  }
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
