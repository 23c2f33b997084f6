#include "lp/columns/edge_ranks.hpp"

#include <algorithm>

#include "lp/base/subtree.hpp"

namespace cmst::lp {

EdgeRanks::EdgeRanks(const Network& network)
    : size_(network.size()),
      ranks_(size_ * size_),
      nearest_(ranks_.size()),
      rising_(ranks_.size()) {
  std::vector<std::tuple<Cost, Vertex, Vertex>> edges;
  for (Vertex v = 0; v < network.size(); ++v) {
    for (Vertex u = 0; u < v; ++u) edges.push_back(edge_order(network.problem(), u, v));
  }
  std::ranges::sort(edges);
  std::vector<int> listed(size_, 0);
  const auto enter = [&](Vertex u, Vertex v, int rank) {
    const std::size_t place = u * size_ + listed[u]++;
    ranks_[u * size_ + v] = rising_[place] = rank;
    nearest_[place] = v;
  };
  for (int rank = 0; rank < std::ssize(edges); ++rank) {
    const auto [cost, u, v] = edges[rank];
    enter(u, v, rank);
    enter(v, u, rank);
  }
}

// A binary search without branches, which a processor could not predict.
int EdgeRanks::count_below(Vertex v, int rank) const {
  const int* ranks = &rising_[v * size_];
  std::size_t below = 0;
  for (std::size_t left = size_ - 1; left > 1; left -= left / 2) {
    below += ranks[below + left / 2 - 1] < rank ? left / 2 : 0;
  }
  return static_cast<int>(below) + (ranks[below] < rank ? 1 : 0);
}

}  // namespace cmst::lp
