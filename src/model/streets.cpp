#include "model/streets.hpp"

#include <algorithm>
#include <functional>
#include <queue>

namespace cmst {
namespace {

// Dijkstra's method, from one vertex after another.
class StreetSearch {
 public:
  explicit StreetSearch(const Streets::Graph& graph) : graph_(graph), previous_(graph.size()) {}

  // Calls `reach(v, distance)` by rising distance, until it returns false.
  template <class Reach>
  void run(Vertex from, Reach reach) {
    distance_.assign(graph_.size(), kNoEdge);
    distance_[from] = 0;
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
    for (queue.push({0, from}); !queue.empty();) {
      const auto [distance, u] = queue.top();
      queue.pop();
      if (distance > distance_[u]) continue;
      if (!reach(u, distance)) return;
      for (const auto& [v, cost] : graph_[u]) {
        if (distance + cost >= distance_[v]) continue;
        distance_[v] = distance + cost;
        previous_[v] = u;
        queue.push({distance + cost, v});
      }
    }
  }
  Vertex previous(Vertex v) const { return previous_[v]; }

 private:
  struct Entry {
    Cost distance;
    Vertex vertex;

    bool operator>(const Entry& other) const { return distance > other.distance; }
  };

  const Streets::Graph& graph_;
  std::vector<Cost> distance_;
  std::vector<Vertex> previous_;
};

// A junction with more streets would leave so many shortcuts that searches get no quicker.
constexpr std::size_t kMostBypassedStreets = 6;

void join_streets(std::vector<Streets::Street>& streets, Vertex to, Cost cost) {
  const auto known = std::ranges::find(streets, to, &Streets::Street::to);
  if (known == streets.end()) return streets.push_back({to, cost});
  known->cost = std::min(known->cost, cost);
}

// Takes out the junctions that have few streets. Each way through one becomes a street of its own,
// so all distances between the other vertices stay as they are.
Streets::Graph bypass_junctions(Streets::Graph graph, int sites) {
  // No shortest path costs more, so a dearer shortcut is of no use.
  constexpr Cost kLongestPath = kMaxSum;
  for (std::size_t most = 1; most <= kMostBypassedStreets; ++most) {
    for (Vertex v = sites; v < std::ssize(graph); ++v) {
      if (graph[v].size() > most) continue;
      const std::vector<Streets::Street> around = std::exchange(graph[v], {});
      for (const Streets::Street& in : around) {
        std::erase_if(graph[in.to], [v](const Streets::Street& street) { return street.to == v; });
        for (const Streets::Street& out : around) {
          if (out.to != in.to && in.cost + out.cost <= kLongestPath)
            join_streets(graph[in.to], out.to, in.cost + out.cost);
        }
      }
    }
  }
  return graph;
}

}  // namespace

Streets::Streets(const Problem& network, int sites)
    : graph_(network.size()),
      demands_(network.demands().begin(), network.demands().begin() + sites),
      capacity_(network.capacity()),
      roots_(network.roots()) {
  for (Vertex u = 0; u < network.size(); ++u)
    network.for_each_edge(u, [&](Vertex v, Cost cost) { graph_[u].push_back({v, cost}); });
}

// Each search ends once it has reached the sites that have not had their own. The farthest from the
// root go first, so that those left lie ever closer together.
Problem Streets::between_sites() const {
  const auto sites = static_cast<int>(demands_.size());
  const Graph graph = bypass_junctions(graph_, sites);
  StreetSearch search(graph);
  Problem problem(demands_, capacity_);
  problem.set_roots(roots_);
  std::vector<char> found(sites, 0);
  std::vector<char> waiting(graph.size(), 0);
  for (Vertex first = 0; first < sites; ++first) {
    if (found[first] != 0) continue;
    std::vector<Vertex> piece;
    search.run(first, [&](Vertex v, Cost /*distance*/) {
      if (v >= sites) return true;
      piece.push_back(v);
      found[v] = waiting[v] = 1;
      return true;
    });
    while (piece.size() > 1) {
      const Vertex u = piece.back();
      piece.pop_back();
      waiting[u] = 0;
      search.run(u, [&, left = piece.size()](Vertex v, Cost distance) mutable {
        if (waiting[v] == 0) return true;
        problem.set_cost(u, v, distance);
        return --left > 0;
      });
    }
  }
  return problem;
}

// Always sought from the lower vertex, so that both directions take the same of equal paths.
std::vector<Vertex> Streets::path(Vertex u, Vertex v) const {
  const Vertex from = std::min(u, v);
  const Vertex to = std::max(u, v);
  StreetSearch search(graph_);
  std::vector<Vertex> path;
  search.run(from, [&](Vertex reached, Cost /*distance*/) {
    if (reached == to) path.push_back(to);
    return path.empty();
  });
  while (!path.empty() && path.back() != from) path.push_back(search.previous(path.back()));
  if (u == from) std::ranges::reverse(path);
  return path;
}

}  // namespace cmst
