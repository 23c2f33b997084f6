#include "geometry/geodesic.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "model/random.hpp"

namespace cmst::geometry {
namespace {

// The lengths are GeographicLib's.
TEST(Geodesic, HoldsForPlacesThatAreNearlyOpposite) {
  EXPECT_NEAR(geodesic({90, 0}, {-90, 0}), 20003931.459, 0.01);
  EXPECT_NEAR(geodesic({0, 0}, {0, 180}), 20003931.459, 0.01);
  EXPECT_NEAR(geodesic({0, 0}, {0.5, 179.5}), 19936288.579, 0.01);
  EXPECT_NEAR(geodesic({-30, 0}, {29.9, 179.8}), 19989832.828, 0.01);
  EXPECT_NEAR(geodesic({-10.6332, 0}, {10.6333, -179.868}), 20002312.389, 0.01);
}

TEST(Geodesic, TheShortCutRoundsAsTheIterationDoes) {
  Random random(1);
  for (int round = 0; round < 20000; ++round) {
    const double reach = std::pow(10, 5 * random.unit() - 3);
    const double latitude = 180 * random.unit() - 90;
    const double longitude = 360 * random.unit();
    const Place a(latitude, longitude);
    const Place b(std::clamp(latitude + reach * (2 * random.unit() - 1), -90.0, 90.0),
                  longitude + reach * (2 * random.unit() - 1));
    const double scale = std::pow(10, random.between(0, 2));
    // The iteration itself is good to a tenth of a millimetre.
    ASSERT_NEAR(rounded_geodesic(a, b, scale), geodesic(a, b) * scale, 0.5 + 1e-4 * scale) << round;
  }
}

}  // namespace
}  // namespace cmst::geometry
