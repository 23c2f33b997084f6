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
        if (distance + cost >= std::min(distance_[v], kMaxSum + 1)) continue;
        distance_[v] = distance + cost;
        previous_[v] = u;
        queue.push({distance + cost, v});
      }
    }
  }
  /// Those of the last run; kNoEdge where it did not get.
  std::vector<Cost>& distances() { return distance_; }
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

// To bypass a vertex of more streets, or to look for detours there, takes longer than it saves.
constexpr std::size_t kMostStreets = 48;

void cut_street(std::vector<Streets::Street>& streets, Vertex to) {
  std::erase_if(streets, [to](const Streets::Street& street) { return street.to == to; });
}

void join_streets(std::vector<Streets::Street>& streets, Vertex to, Cost cost) {
  const auto known = std::ranges::find(streets, to, &Streets::Street::to);
  if (known == streets.end()) return streets.push_back({to, cost});
  known->cost = std::min(known->cost, cost);
}

// Removes each street that is dearer than a way over two others. No shortest path has one.
void drop_detours(Streets::Graph& graph) {
  std::vector<Cost> over_two(graph.size(), kNoEdge);
  for (Vertex u = 0; u < std::ssize(graph); ++u) {
    std::vector<Streets::Street>& streets = graph[u];
    if (streets.size() > kMostStreets) continue;
    for (const auto& [v, cost] : streets) over_two[v] = kNoEdge;
    for (const auto& [via, first] : streets) {
      if (graph[via].size() > kMostStreets) continue;
      for (const auto& [v, second] : graph[via])
        over_two[v] = std::min(over_two[v], first + second);
    }
    for (const Streets::Street street : std::vector(streets)) {
      if (street.cost <= over_two[street.to]) continue;
      cut_street(streets, street.to);
      cut_street(graph[street.to], u);
    }
  }
}

// A contraction hierarchy. The vertices with the fewest streets are bypassed first: each way
// through one becomes a street of its own, so the distances between the others stay as they are. A
// bypassed vertex keeps the streets that it had then, which lead *up* to vertices that were
// bypassed later or never. So some shortest path between any two vertices leads up, on among those
// that are left, and down.
struct Hierarchy {
  explicit Hierarchy(Streets::Graph graph) : upward(graph.size()) {
    for (std::size_t most = 1; most <= kMostStreets; most += 1 + most / 8) {
      drop_detours(graph);
      for (Vertex v = 0; v < std::ssize(graph); ++v) {
        if (!graph[v].empty() && graph[v].size() <= most) bypass(graph, v);
      }
    }
    for (Vertex v = 0; v < std::ssize(graph); ++v) {
      if (!graph[v].empty()) upward[v] = std::move(graph[v]);
    }
  }

  void bypass(Streets::Graph& graph, Vertex v) {
    bypassed.push_back(v);
    upward[v] = std::exchange(graph[v], {});
    for (const Streets::Street& in : upward[v]) {
      cut_street(graph[in.to], v);
      for (const Streets::Street& out : upward[v]) {
        // No shortest path costs more than kMaxSum.
        if (out.to != in.to && in.cost + out.cost <= kMaxSum)
          join_streets(graph[in.to], out.to, in.cost + out.cost);
      }
    }
  }

  /// With all streets of the vertices that are left.
  Streets::Graph upward;
  std::vector<Vertex> bypassed;
};

}  // namespace

Streets::Streets(const Problem& network, int sites)
    : graph_(network.size()),
      demands_(network.demands().begin(), network.demands().begin() + sites),
      capacity_(network.capacity()),
      roots_(network.roots()) {
  for (Vertex u = 0; u < network.size(); ++u)
    network.for_each_edge(u, [&](Vertex v, Cost cost) { graph_[u].push_back({v, cost}); });
}

// From each site, a search goes up the hierarchy, and one sweep comes down to all others.
Problem Streets::between_sites() const {
  const auto sites = static_cast<int>(demands_.size());
  const Hierarchy hierarchy(graph_);
  struct Descent {
    Vertex from;
    Vertex to;
    Cost cost;
  };
  std::vector<Descent> descents;
  std::vector<char> leads_to_site(sites, 1);
  leads_to_site.resize(graph_.size(), 0);
  for (const Vertex v : hierarchy.bypassed) {
    if (leads_to_site[v] == 0) continue;
    for (const auto& [above, cost] : hierarchy.upward[v]) {
      leads_to_site[above] = 1;
      descents.push_back({above, v, cost});
    }
  }
  std::ranges::reverse(descents);

  Problem problem(demands_, capacity_);
  problem.set_roots(roots_);
  StreetSearch search(hierarchy.upward);
  for (Vertex u = 1; u < sites; ++u) {
    search.run(u, [](Vertex /*v*/, Cost /*distance*/) { return true; });
    std::vector<Cost>& distance = search.distances();
    for (const auto& [from, to, cost] : descents)
      distance[to] = std::min(distance[to], std::min(distance[from], kNoEdge - cost) + cost);
    for (Vertex v = 0; v < u; ++v) problem.set_cost(u, v, distance[v]);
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
