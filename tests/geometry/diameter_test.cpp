#include "geometry/diameter.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "model/random.hpp"

namespace cmst::geometry {
namespace {

TEST(Diameter, IsThatOfTryingAllPairs) {
  for (int seed = 0; seed < 150; ++seed) {
    Random random(seed);
    std::vector<Position> positions(1 + seed);
    for (Position& at : positions) {
      const double turn = 7 * random.unit();
      at = {std::cos(turn), std::sin(turn), seed % 3 == 0 ? 0 : random.unit()};
      if (seed % 3 == 1) at = {std::round(at[0]), std::round(at[2]), 0};
    }
    double most = 0;
    for (const Position& a : positions) {
      for (const Position& b : positions) most = std::max(most, squared_distance(a, b));
    }
    const auto [u, v] = farthest_pair(positions);
    ASSERT_EQ(squared_distance(positions[u], positions[v]), most) << seed;
  }
}

}  // namespace
}  // namespace cmst::geometry
