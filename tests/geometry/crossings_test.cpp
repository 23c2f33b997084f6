#include "geometry/crossings.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include "geometry/contact.hpp"
#include "geometry/trenches.hpp"
#include "model/random.hpp"
#include "support/seeds.hpp"
#include "support/separable.hpp"

namespace cmst::geometry {
namespace {

using Courses = std::vector<std::vector<Point>>;
using Found = std::vector<std::vector<int>>;

TEST(Crossings, CablesThatLeaveASharedStretchOnSwappedSides) {
  const std::vector<Point> lower{{0, -1}, {1, 0}, {3, 0}, {4, -1}};
  EXPECT_EQ(find_crossings(Courses{lower, {{0, 1}, {1, 0}, {3, 0}, {4, 1}}}), Found{});
  EXPECT_EQ(find_crossings(Courses{lower, {{0, 1}, {1, 0}, {3, 0}, {4, -2}}}), (Found{{0, 1}}));
}

TEST(Crossings, ACableThroughASiteWhoseCablesLeaveOnBothSides) {
  Courses courses{{{0, 0}, {4, 0}}, {{2, 0}, {2, 1}}, {{2, 0}, {3, 1}}};
  EXPECT_EQ(find_crossings(courses), Found{});
  courses.push_back({{2, -1}, {2, 0}});
  EXPECT_EQ(find_crossings(courses), (Found{{0, 1, 3}}));
}

TEST(Crossings, AFeederAlongALinkWhoseEndsBranchToDifferentSides) {
  Courses courses{{{0, 0}, {4, 0}}, {{1, 0}, {1, 1}}, {{2, 0}, {2, -1}}};
  EXPECT_EQ(find_crossings(courses), Found{});
  courses.push_back({{1, 0}, {2, 0}});
  EXPECT_EQ(find_crossings(courses), (Found{{0, 1, 2, 3}}));
}

TEST(Crossings, AreExactForDecimalsFarFromTheOrigin) {
  const Point middle{500'000.2, 5'700'000.3};
  const Courses courses{{{500'000.1, 5'700'000.1}, {500'000.3, 5'700'000.5}},
                        {middle, {500'000, 5'700'001}},
                        {middle, {500'001, 5'700'000}}};
  EXPECT_EQ(find_crossings(courses), (Found{{0, 1, 2}}));
}

TEST(Crossings, ACableThatTouchesItselfStandsAlone) {
  const Courses courses{
      {{0, 0}, {0, 0}}, {{0, 0}, {2, 0}, {1, 0}}, {{0, 5}, {2, 7}, {2, 5}, {0, 7}}};
  EXPECT_EQ(find_crossings(courses), (Found{{1}, {2}}));
}

// Walks along the lines of a small grid, which touch all the time and never cross between points.
Courses random_walks(Random& random) {
  constexpr Point kSteps[] = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}};
  const int width = 3 + random.below(3);
  Courses courses(2 + random.below(5));
  for (std::vector<Point>& course : courses) {
    std::vector<Point> visited{{1.0 * random.below(width), 1.0 * random.below(3)}};
    for (int steps = 1 + random.below(8); steps > 0; --steps) {
      const Point step = kSteps[random.below(4)];
      const Point to{visited.back().x + step.x, visited.back().y + step.y};
      if (to.x >= 0 && to.x < width && to.y >= 0 && to.y < 3 &&
          std::ranges::count(visited, to) == 0)
        visited.push_back(to);
    }
    course = {visited.front()};
    for (std::size_t i = 1; i + 1 < visited.size(); ++i) {
      const bool turns =
          visited[i - 1].x != visited[i + 1].x && visited[i - 1].y != visited[i + 1].y;
      if (turns || random.chance(0.2)) course.push_back(visited[i]);
    }
    course.push_back(visited.back());
  }
  return courses;
}

TEST(Crossings, AgreeWithTryingEveryOrderInEveryTrench) {
  int by_size[8] = {};
  for (int seed = 0; seed < test::seeds(20'000); ++seed) {
    Random random(seed);
    const Courses courses = random_walks(random);
    const Found found = find_crossings(courses);
    ASSERT_EQ(found.empty(), test::separable(courses)) << seed;
    for (const std::vector<int>& cables : found) {
      ++by_size[cables.size()];
      Courses involved;
      for (const int cable : cables) involved.push_back(courses[cable]);
      ASSERT_FALSE(test::separable(involved)) << seed;
      for (std::ptrdiff_t spared = 0; spared < std::ssize(involved); ++spared) {
        Courses fewer = involved;
        fewer.erase(fewer.begin() + spared);
        ASSERT_TRUE(test::separable(fewer)) << seed;
      }
    }
  }
  for (const int size : {2, 3, 4}) EXPECT_GT(by_size[size], 0) << size;
}

TEST(CrossingCounter, CountsTheSameWhateverWasLaidBefore) {
  for (int seed = 0; seed < test::seeds(100); ++seed) {
    Random random(seed);
    std::vector<Node> sites(14);
    for (Node& site : sites)
      site = {random.below(6) * 100'000'000LL, random.below(2) * 100'000'000LL};
    std::vector<Polyline> courses(25);
    CrossingCounter counter(sites);
    for (Polyline& course : courses)
      counter.learn(course = {sites[random.below(14)], {}, sites[random.below(14)]});
    std::vector<int> laid;
    for (int change = 0; change < 40; ++change) {
      counter.lay(laid.emplace_back(random.below(25)));
      if (laid.size() > 7) {
        random.shuffle(laid);
        counter.lift(laid.back());
        laid.pop_back();
      }
      CrossingCounter fresh({sites.data(), 1});
      std::vector<int> number(25, -1);
      for (const int cable : laid) {
        if (number[cable] < 0) number[cable] = fresh.learn(courses[cable]);
        fresh.lay(number[cable]);
      }
      ASSERT_EQ(counter.crossings() == 0, fresh.crossings() == 0) << seed;
    }
    for (const int cable : laid) counter.lift(cable);
    ASSERT_EQ(counter.crossings(), 0) << seed;
  }
}

TEST(Overlaps, AreTheSharedStretchesAndTheSitesOnTheWay) {
  const Routes routes({{0, 0}, {6, 0}, {6, 1}, {3, 2}, {0, 3}}, 1,
                      {{false, {{2, -9}, {4, -9}, {4, 2}, {2, 2}}}});
  const std::vector<std::pair<int, int>> cables{{0, 1}, {4, 2}};
  const auto [trenches, passes] = find_overlaps(routes, cables);
  ASSERT_EQ(trenches.size(), 0U);
  ASSERT_EQ(passes.size(), 1U);
  EXPECT_EQ(passes[0].site, 3);

  const std::vector<std::pair<int, int>> feeders{{0, 1}, {0, 2}};
  double length = 0;
  for (const auto& [from, to, sharing] : find_overlaps(routes, feeders).trenches) {
    EXPECT_EQ(sharing, (std::vector{0, 1}));
    length += to.x - from.x;
  }
  EXPECT_EQ(length, 4);
}

}  // namespace
}  // namespace cmst::geometry
