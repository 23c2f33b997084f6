#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <vector>

#include "geometry/slow_plane.hpp"
#include "model/random.hpp"
#include "rules/detours.hpp"
#include "rules/rules.hpp"
#include "support/separable.hpp"

namespace cmst::test {

/// Sites on a grid, which all have a demand of 1, with the rules about places.
struct DetourScene {
  static constexpr double kScale = 1000;

  /// A narrow grid has many sites in line. An obstacle never holds a site.
  DetourScene(std::uint64_t seed, int terminals, int side) {
    Random random(seed);
    roots = random.chance(0.3) ? 2 : 1;
    capacity = 1 + random.below(4);
    if (random.chance(0.4)) {
      const double west = 1 + random.below(side - 2);
      const double south = random.below(side - 1);
      zones.push_back(
          {false, {{west, south}, {west + 1, south}, {west + 1, south + 2}, {west, south + 2}}});
    }
    while (std::ssize(sites) < roots + terminals) {
      const geometry::Point site{1.0 * random.below(side + 1), 1.0 * random.below(side)};
      if (std::ranges::count(sites, site) == 0) sites.push_back(site);
    }
    if (random.chance(0.6)) sites[kRoot] = {-1.0 - random.below(side), 1.0 * random.below(side)};
    clearance = random.chance(0.4) ? 0.05 + 0.35 * random.unit() : 0;
    uncrossed = clearance == 0 || random.chance(0.7);
  }

  /// With these detours allowed or, without `detours`, as an edge on its shortest route may be.
  Problem problem(bool detours = true) const {
    Problem direct(std::vector<Load>(sites.size(), 1), capacity,
                   geometry::Metric(geometry::Metric::Kind::kEuclidean, sites), kScale);
    direct.set_roots(roots);
    const auto routes = std::make_shared<const geometry::Routes>(sites, roots, zones);
    const auto survey = std::make_shared<const Survey>(
        Survey::Terms{.direct = std::make_shared<const Problem>(direct),
                      .routes = routes,
                      .clearance = detours ? 0 : clearance});
    Problem made = surveyed_problem(survey);
    if (uncrossed) made.add_rule(rules::no_crossings(routes));
    if (detours) made.add_rule(std::make_shared<rules::Detours>(survey, clearance, uncrossed));
    return made;
  }

  /// Each terminal's cable, from its parent.
  std::vector<std::vector<geometry::Point>> cables(const Tree& tree) const {
    const geometry::Routes routes(sites, roots, zones);
    std::vector<std::vector<geometry::Point>> all;
    for (Vertex v = roots; v < std::ssize(sites); ++v)
      all.push_back(routes.points(tree.parent[v], v));
    for (const auto& [link, bends] : tree.detours) {
      std::vector<geometry::Point>& cable = all[link.child - roots] = {sites[link.parent]};
      cable.insert(cable.end(), bends.begin(), bends.end());
      cable.push_back(sites[link.child]);
    }
    return all;
  }

  /// Checks a layout's cost, zones, clearance and crossings with none of the solver's geometry.
  void expect_sound(const Tree& tree) const {
    const std::vector<std::vector<geometry::Point>> all = cables(tree);
    Cost cost = 0;
    for (Vertex v = roots; v < std::ssize(sites); ++v) {
      const std::vector<geometry::Point>& cable = all[v - roots];
      double length = 0;
      for (std::size_t i = 1; i < cable.size(); ++i) {
        length += geometry::slow::distance(cable[i - 1], cable[i]);
        EXPECT_TRUE(geometry::slow::passage(zones, cable[i - 1], cable[i]).inside);
      }
      cost += std::llround(kScale * length);
      for (Vertex other = 0; other < std::ssize(sites); ++other) {
        if (other == v || other == tree.parent[v]) continue;
        EXPECT_GE(geometry::slow::distance_to_line(cable, sites[other]), clearance);
      }
    }
    EXPECT_EQ(cost, tree.cost);
    // A polygon's corners have few decimals, so these whole numbers keep their products exact.
    std::vector<std::vector<geometry::Point>> whole = all;
    for (std::vector<geometry::Point>& cable : whole) {
      for (geometry::Point& point : cable)
        point = {std::round(1e6 * point.x), std::round(1e6 * point.y)};
    }
    EXPECT_TRUE(!uncrossed || separable(whole));
  }

  std::vector<geometry::Point> sites;
  std::vector<geometry::Zone> zones;
  int roots = 1;
  Load capacity = 1;
  double clearance = 0;
  bool uncrossed = true;
};

}  // namespace cmst::test
