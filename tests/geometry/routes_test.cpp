#include "geometry/routes.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include "geometry/contact.hpp"
#include "geometry/slow_plane.hpp"
#include "model/random.hpp"
#include "support/separable.hpp"

namespace cmst::geometry {
namespace {

bool cross(const Routes& routes, int a, int b, int c, int d) {
  return contact(routes.polyline(a, b), routes.polyline(c, d)).cross;
}

using Line = std::vector<Point>;
using Ground = Placement::Kind;

Zone box(bool border, double west, double south, double east, double north) {
  return {border, {{west, south}, {east, south}, {east, north}, {west, north}}};
}

/// Sites and zones on a grid so small that many coincide, touch or are collinear.
struct GridScene {
  static constexpr int kSites = 7;
  static constexpr int kRoots = 2;

  explicit GridScene(int seed) : random(seed) {
    for (int v = 0; v < kSites; ++v) sites.push_back(point());
    for (int count = seed % 3; count > 0; --count) zones.push_back(border());
    for (int count = random.below(4); count > 0; --count) {
      const auto [x, y] = point();
      zones.push_back(random.chance(0.5)
                          ? Zone{false, {{x, y}, point(), point()}}
                          : box(false, x - 1, y - 1, x + random.below(2), y + random.below(3)));
    }
  }

  Point point() { return {1.0 * random.below(7), 1.0 * random.below(7)}; }

  // A corner in each of the eight directions from the middle, or a box.
  Zone border() {
    if (random.chance(0.3)) {
      const double south = random.below(4);
      return box(true, 0, south, 3.0 + random.below(4), south + 3);
    }
    Zone zone{true, {}};
    for (const auto& [x, y] :
         Line{{1, 0}, {1, 1}, {0, 1}, {-1, 1}, {-1, 0}, {-1, -1}, {0, -1}, {1, -1}}) {
      const int reach = random.chance(0.6) ? 3 : 1 + random.below(2);
      zone.corners.push_back({3 + reach * x, 3 + reach * y});
    }
    if (random.chance(0.5)) std::ranges::reverse(zone.corners);
    return zone;
  }

  Random random;
  Line sites;
  std::vector<Zone> zones;
};

TEST(Routes, AreThoseOfTryingEveryCorner) {
  int bent = 0;
  int entering = 0;
  int parted = 0;
  for (int seed = 0; seed < 150; ++seed) {
    SCOPED_TRACE(seed);
    const GridScene scene(seed);
    const Routes routes(scene.sites, GridScene::kRoots, scene.zones);
    const auto lengths = slow::all_lengths(scene.sites, scene.zones);
    for (int b = 0; b < GridScene::kSites; ++b) {
      ASSERT_EQ(routes.placement(b).kind, slow::place(scene.zones, scene.sites[b])) << b;
      for (int a = 0; a < b && b >= GridScene::kRoots; ++a) {
        const bool outside =
            a < GridScene::kRoots && routes.placement(a).kind == Ground::kOutsideBorder;
        const bool placed = (outside || routes.placement(a).kind == Ground::kInside) &&
                            routes.placement(b).kind == Ground::kInside;
        const double length = lengths[2 * a + (outside ? 1 : 0)][2 * b];
        ASSERT_EQ(routes.exists(a, b), placed && length < slow::kNever) << a << ' ' << b;
        parted += placed && !routes.exists(a, b) ? 1 : 0;
        if (!routes.exists(a, b)) continue;
        ASSERT_NEAR(routes.length(a, b), length, 1e-9) << a << ' ' << b;
        ASSERT_EQ(routes.length(a, b), routes.length(b, a));
        const Line points = routes.points(a, b);
        ASSERT_EQ(Line(points.rbegin(), points.rend()), routes.points(b, a));
        for (std::size_t i = 1; i < points.size() && !outside; ++i) {
          ASSERT_TRUE(slow::passage(scene.zones, points[i - 1], points[i]).inside);
        }
        bent += routes.bends(a, b) ? 1 : 0;
        entering += outside && routes.bends(a, b) ? 1 : 0;
      }
    }
  }
  EXPECT_GT(bent, 150);
  EXPECT_GT(entering, 15);
  EXPECT_GT(parted, 15);
}

TEST(Routes, DoNotDependOnHowTheZonesAreWritten) {
  for (int seed = 0; seed < 150; ++seed) {
    GridScene scene(seed);
    const Routes first(scene.sites, GridScene::kRoots, scene.zones);
    std::ranges::reverse(scene.zones);
    for (Zone& zone : scene.zones) std::ranges::reverse(zone.corners);
    const Routes second(scene.sites, GridScene::kRoots, scene.zones);
    for (int a = 0; a < GridScene::kSites; ++a) {
      for (int b = 0; b < a; ++b) ASSERT_EQ(first.points(a, b), second.points(a, b)) << seed;
    }
  }
}

// The grid is sheared into tenths, or into UTM with two decimals, where no doubles are collinear.
TEST(Routes, AreAsExactOnDecimalsAsOnWholeNumbers) {
  for (int seed = 0; seed < 600; ++seed) {
    SCOPED_TRACE(seed);
    GridScene scene(3 * seed + seed % 2);
    const Routes whole(scene.sites, GridScene::kRoots, scene.zones);
    const auto shear = [&](Point& at) {
      at = seed % 4 < 2 ? Point{(at.x + 1) / 10, (3 * at.y + at.x) / 10}
                        : Point{(42397392 + 55987 * at.x + 6831 * at.y) / 100,
                                (615144751 - 55589 * at.y + 3 * at.x) / 100};
    };
    std::ranges::for_each(scene.sites, shear);
    for (Zone& zone : scene.zones) std::ranges::for_each(zone.corners, shear);
    const Routes sheared(scene.sites, GridScene::kRoots, scene.zones);
    for (int a = 0; a < GridScene::kSites; ++a) {
      ASSERT_EQ(sheared.placement(a).kind, whole.placement(a).kind);
      for (int b = 0; b < a; ++b) {
        ASSERT_EQ(sheared.exists(a, b), whole.exists(a, b));
        ASSERT_EQ(sheared.bends(a, b), whole.bends(a, b));
        if (whole.bends(a, b)) continue;
        ASSERT_EQ(sheared.site_within(a, b, 1e-30).has_value(),
                  whole.site_within(a, b, 1e-3).has_value());
        for (int c = 1; c < GridScene::kSites; ++c) {
          if (whole.bends(c - 1, c)) continue;
          ASSERT_EQ(cross(sheared, a, b, c - 1, c), cross(whole, a, b, c - 1, c));
        }
      }
    }
  }
}

TEST(Routes, CrossAndPassSitesAsTheirPointsDo) {
  int bent_crossings = 0;
  for (int seed = 0; seed < 600; ++seed) {
    SCOPED_TRACE(seed);
    GridScene scene(3 * seed + seed % 2);
    const Routes routes(scene.sites, GridScene::kRoots, scene.zones);
    for (int draw = 0; draw < 40; ++draw) {
      const auto site = [&] { return scene.random.below(GridScene::kSites); };
      const int a = site();
      const int b = site();
      const int c = site();
      const int d = site();
      const bool crossing = !test::separable({routes.points(a, b), routes.points(c, d)});
      ASSERT_EQ(cross(routes, a, b, c, d), crossing) << draw;
      ASSERT_EQ(cross(routes, d, c, a, b), crossing) << draw;
      bent_crossings += crossing && routes.bends(a, b) ? 1 : 0;

      const double clearance = (1 + scene.random.below(10)) / 5.0;
      const auto near = [&](int v) {
        return v != a && v != b &&
               slow::distance_to_line(routes.points(a, b), scene.sites[v]) < clearance - 1e-9;
      };
      const std::optional<int> found = routes.site_within(a, b, clearance);
      ASSERT_TRUE(!found || near(*found));
      for (int v = 0; v < GridScene::kSites && !found; ++v) ASSERT_FALSE(near(v));
    }
  }
  EXPECT_GT(bent_crossings, 50);
}

TEST(Routes, DoNotSlipBetweenAnObstacleAndTheBorder) {
  for (const double south : {0.0, -1.0}) {
    const Routes routes({{0, 0}, {10, 0}}, 1,
                        {box(true, 0, 0, 10, 10), box(false, 3, south, 7, 4)});
    EXPECT_EQ(routes.points(0, 1), (Line{{0, 0}, {3, 4}, {7, 4}, {10, 0}}));
    EXPECT_EQ(routes.length(0, 1), 14);
  }
}

TEST(Routes, FromARootOutsideEnterTheBorderOnce) {
  const Zone horseshoe{true, {{0, 0}, {9, 0}, {9, 9}, {6, 9}, {6, 3}, {3, 3}, {3, 9}, {0, 9}}};
  const Routes routes({{-2, 8}, {2, 7}, {7, 8}, {4, 8}}, 1, {horseshoe});
  EXPECT_EQ(routes.points(0, 1), (Line{{-2, 8}, {2, 7}}));
  EXPECT_EQ(routes.points(0, 2), (Line{{-2, 8}, {0, 9}, {3, 9}, {7, 8}}));
  EXPECT_EQ(routes.points(1, 2), (Line{{2, 7}, {3, 3}, {6, 3}, {7, 8}}));
  EXPECT_EQ(routes.placement(3).kind, Ground::kOutsideBorder);
  EXPECT_FALSE(routes.exists(0, 3));
}

TEST(Routes, NameTheObstacleThatHoldsASite) {
  const Routes routes({{0, 0}, {5.5, 5.5}}, 1, {box(false, 1, 1, 2, 2), box(false, 5, 5, 6, 6)});
  EXPECT_EQ(routes.placement(1).kind, Ground::kInObstacle);
  EXPECT_EQ(routes.placement(1).zone, 1);
}

TEST(Routes, MayPassAtExactlyTheClearance) {
  const Routes routes({{0.1, 0.1}, {0.9, 0.7}, {0.2, 0.8}}, 1, {});
  EXPECT_EQ(routes.site_within(0, 1, 0.5), std::nullopt);
  EXPECT_EQ(routes.site_within(0, 1, 0.500000000000001), 2);
  EXPECT_EQ(routes.site_within(0, 1, 1e300), 2);
}

TEST(Routes, TakeCoordinatesOfAnySize) {
  for (const double unit : {1e-100, 1e-9, 1.0, 9.99e14}) {
    const Routes routes({{-unit, -unit}, {unit, unit}, {-unit, unit}, {unit, -unit}, {0, 0}}, 1,
                        {});
    EXPECT_TRUE(cross(routes, 0, 1, 2, 3));
    EXPECT_FALSE(cross(routes, 0, 1, 2, 4));
    EXPECT_EQ(routes.site_within(0, 1, unit), 4);
  }
}

}  // namespace
}  // namespace cmst::geometry
