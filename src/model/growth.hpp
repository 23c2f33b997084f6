#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <vector>

#include "model/tree.hpp"

namespace cmst {

/// A tree grown from the roots, with the key at which each vertex joined it.
struct Growth {
  static constexpr std::int64_t kUnreached = std::numeric_limits<std::int64_t>::max();

  Parents parent;
  std::vector<std::int64_t> key;
};

/// The method of Prim and of Dijkstra: the vertex of least key joins next, and an edge from u
/// offers v the key offer(u's key, u, v, cost). It looks at every edge, so it is not for many
/// sites.
template <class Offer>
Growth grow_from_root(const Problem& problem, Offer offer) {
  const int n = problem.size();
  Growth growth{Parents(n, kNoVertex), std::vector<std::int64_t>(n, Growth::kUnreached)};
  std::vector<char> joined(n, 0);
  // A tournament: place n + v is vertex v's, and place i holds the winner of 2i and 2i + 1.
  std::vector<Vertex> winner(2 * static_cast<std::size_t>(n), kNoVertex);
  const auto beats = [&growth](Vertex a, Vertex b) {
    return a != kNoVertex && (b == kNoVertex || growth.key[a] < growth.key[b]);
  };
  std::fill_n(growth.key.begin(), problem.roots(), 0);
  for (Vertex u = kRoot; u != kNoVertex; u = problem.is_root(u + 1) ? u + 1 : winner[1]) {
    joined[u] = 1;
    winner[n + u] = kNoVertex;
    for (int i = (n + u) / 2; i > 0; i /= 2) {
      winner[i] = winner[2 * i + (beats(winner[2 * i + 1], winner[2 * i]) ? 1 : 0)];
    }
    problem.for_each_edge(u, [&](Vertex v, Cost cost) {
      if (joined[v] || problem.is_root(v)) return;
      const std::int64_t key = offer(growth.key[u], u, v, cost);
      if (key >= growth.key[v]) return;
      growth.key[v] = key;
      growth.parent[v] = u;
      for (int i = n + v; i > 0 && (winner[i] == v || beats(v, winner[i])); i /= 2) winner[i] = v;
    });
  }
  return growth;
}

}  // namespace cmst
