#include "model/streets.hpp"

#include <gtest/gtest.h>

#include "model/random.hpp"
#include "support/seeds.hpp"

namespace cmst {
namespace {

// Floyd and Warshall's method.
std::vector<std::vector<Cost>> all_distances(const Problem& network) {
  std::vector<std::vector<Cost>> distance(network.size());
  for (Vertex u = 0; u < network.size(); ++u) {
    for (Vertex v = 0; v < network.size(); ++v) distance[u].push_back(network.cost(u, v));
  }
  for (Vertex via = 0; via < network.size(); ++via) {
    for (std::vector<Cost>& from : distance) {
      for (Vertex v = 0; v < network.size(); ++v) {
        if (from[via] != kNoEdge && distance[via][v] != kNoEdge)
          from[v] = std::min(from[v], from[via] + distance[via][v]);
      }
    }
  }
  return distance;
}

TEST(Streets, JoinSitesByTheirShortestPaths) {
  for (int seed = 0; seed < test::seeds(200); ++seed) {
    Random random(seed);
    // The dense networks keep some vertices that are not bypassed.
    const bool dense = seed % 50 == 0;
    const int size = dense ? 70 : 2 + random.below(25);
    const int sites = 1 + random.below(size);
    std::vector<Problem::Edge> edges(dense ? 45 * size : random.below(3 * size));
    for (auto& edge : edges) edge = {random.below(size), random.below(size), random.between(0, 9)};
    const Problem network(std::vector<Load>(size, 1), 3, edges);
    const auto distance = all_distances(network);
    const Streets streets(network, sites);
    const Problem problem = streets.between_sites();
    ASSERT_EQ(problem.size(), sites);
    for (Vertex v = 1; v < sites; ++v) {
      for (Vertex u = 0; u < v; ++u) {
        ASSERT_EQ(problem.cost(u, v), distance[u][v]) << seed;
        std::vector<Vertex> path = streets.path(u, v);
        ASSERT_EQ(path.empty(), distance[u][v] == kNoEdge) << seed;
        if (path.empty()) continue;
        Cost sum = 0;
        for (std::size_t i = 1; i < path.size(); ++i) sum += network.cost(path[i - 1], path[i]);
        ASSERT_EQ(std::tuple(path.front(), path.back(), sum), std::tuple(u, v, distance[u][v]));
        std::ranges::reverse(path);
        ASSERT_EQ(streets.path(v, u), path) << seed;
      }
    }
  }
}

}  // namespace
}  // namespace cmst
