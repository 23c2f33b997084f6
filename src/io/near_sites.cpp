#include "io/near_sites.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "geometry/kd_tree.hpp"
#include "io/text/mention.hpp"
#include "io/text/text.hpp"
#include "model/rings.hpp"

namespace cmst::io {
namespace {

// Very near is this share of the tree's median edge: some 15 m between wind turbines.
constexpr double kNearShare = 0.02;
constexpr int kMostEdgesNamed = 5;
// Counting stops here, which spares a large tree most of the work.
constexpr int kMostCounted = 100;

// Of the sites on one spot it knows only the first, or a search would look at them all.
class SiteFinder {
 public:
  SiteFinder(const std::vector<Point>& points, double reach) : reach_(reach) {
    std::map<geometry::Position, Vertex> first_at;
    for (Vertex v = 0; v < std::ssize(points); ++v)
      first_at.try_emplace({points[v].x, points[v].y, 0}, v);
    std::vector<geometry::Position> spots;
    for (const auto& [at, v] : first_at) {
      spots.push_back(at);
      site_at_.push_back(v);
    }
    tree_ = geometry::KdTree(spots);
  }

  // A site within reach of a leg that passes the test, or kNoVertex.
  template <class Test>
  Vertex find(Point from, Point to, const Test& test, int box = 1) const {
    if (!comes_near(from, to, tree_.box(box))) return kNoVertex;
    if (!tree_.is_leaf(box)) {
      const Vertex found = find(from, to, test, 2 * box);
      return found != kNoVertex ? found : find(from, to, test, 2 * box + 1);
    }
    for (const auto& [at, spot] : tree_.sites(box)) {
      if (distance_to_side({at[0], at[1]}, from, to) < reach_ && test(site_at_[spot]))
        return site_at_[spot];
    }
    return kNoVertex;
  }

 private:
  // A leg that misses a box lies wholly to one side of it, or has the box wholly on one side.
  bool comes_near(Point from, Point to, const geometry::KdTree::Box& box) const {
    const Point half{(box.high[0] - box.low[0]) / 2 + reach_,
                     (box.high[1] - box.low[1]) / 2 + reach_};
    const Point way{to.x - from.x, to.y - from.y};
    const Point apart{(box.low[0] + box.high[0] - from.x - to.x) / 2,
                      (box.low[1] + box.high[1] - from.y - to.y) / 2};
    return std::abs(apart.x) <= half.x + std::abs(way.x) / 2 &&
           std::abs(apart.y) <= half.y + std::abs(way.y) / 2 &&
           std::abs(apart.x * way.y - apart.y * way.x) <=
               half.x * std::abs(way.y) + half.y * std::abs(way.x);
  }

  double reach_;
  std::vector<Vertex> site_at_;
  geometry::KdTree tree_;
};

double near_distance(const Dataset& dataset, const Tree& tree) {
  std::vector<double> lengths;
  for (Vertex v = dataset.problem.roots(); v < dataset.problem.size(); ++v) {
    const Point a = dataset.points[v];
    const Point b = dataset.points[tree.parent[v]];
    if (a != b) lengths.push_back(distance_between(a, b));
  }
  if (lengths.empty()) return 0;
  const auto median = lengths.begin() + (std::ssize(lengths) - 1) / 2;
  std::ranges::nth_element(lengths, median);
  return kNearShare * *median;
}

}  // namespace

std::string note_near_sites(const Dataset& dataset, const Tree& tree) {
  const Problem& problem = dataset.as_stated();
  if (!tree.exists() || dataset.clearance || problem.sites() == nullptr) return "";
  const std::vector<Point>& at = dataset.points;
  const double near = near_distance(dataset, tree);
  if (near == 0) return "";
  const SiteFinder finder(at, near);
  std::string named;
  int count = 0;
  std::vector<Link> links;
  for (Vertex v = problem.roots(); v < problem.size(); ++v) links.push_back({tree.parent[v], v});
  for (const Link link : closing_edges(dataset.problem, tree.parent)) {
    if (link.parent != tree.parent[link.child]) links.push_back(link);
  }
  for (std::size_t next = 0; next < links.size() && count <= kMostCounted; ++next) {
    const Vertex u = links[next].parent;
    const Vertex v = links[next].child;
    if (at[u] == at[v]) continue;
    // No edge could avoid a site that shares a spot with one of its ends.
    const auto apart = [&](Vertex site) { return at[site] != at[u] && at[site] != at[v]; };
    const std::vector<Point> way =
        dataset.routes ? dataset.routes->points(u, v) : std::vector{at[u], at[v]};
    Vertex site = kNoVertex;
    for (std::size_t i = 1; i < way.size() && site == kNoVertex; ++i)
      site = finder.find(way[i - 1], way[i], apart);
    if (site == kNoVertex || ++count > kMostEdgesNamed) continue;
    named += fmt::format("{}{} to {} passes {}", count == 1 ? "" : ", ", quote(dataset.labels[u]),
                         quote(dataset.labels[v]), quote(dataset.labels[site]));
  }
  if (count == 0) return "";
  return fmt::format("{} over or very near a third site: {}{}; {} rules that out",
                     count == 1             ? "an edge runs"
                     : count > kMostCounted ? fmt::format("more than {} edges run", kMostCounted)
                                            : fmt::format("{} edges run", count),
                     named, count > kMostEdgesNamed ? ", and others" : "",
                     mention("clearance", "D"));
}

}  // namespace cmst::io
