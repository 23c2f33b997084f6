#include "io/near_sites.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "io/text/text.hpp"

namespace cmst::io {
namespace {

// Very near is this share of the tree's median edge: some 15 m between wind turbines.
constexpr double kNearShare = 0.02;
constexpr int kMostNamed = 5;
// Counting stops here, which spares a large tree most of the work.
constexpr int kMostCounted = 100;

double squared_gap(Point from, Point to, Point site) {
  const Point way{to.x - from.x, to.y - from.y};
  const Point aside{site.x - from.x, site.y - from.y};
  const double squared = way.x * way.x + way.y * way.y;
  const double share =
      squared == 0 ? 0 : std::clamp((aside.x * way.x + aside.y * way.y) / squared, 0.0, 1.0);
  const Point gap{aside.x - share * way.x, aside.y - share * way.y};
  return gap.x * gap.x + gap.y * gap.y;
}

// A k-d tree: the middle of each range splits it, by x and y in turn.
class SiteFinder {
 public:
  SiteFinder(const std::vector<Point>& points, double reach)
      : points_(points), reach_(reach), order_(points.size()) {
    std::iota(order_.begin(), order_.end(), 0);
    split(order_, true);
  }

  // A site within reach of a leg that passes the test, or kNoVertex.
  template <class Test>
  Vertex find(Point from, Point to, const Test& test) const {
    return find(order_, true, from, to, test);
  }

 private:
  void split(std::span<Vertex> range, bool by_x) const {
    if (range.size() < 2) return;
    const std::size_t middle = range.size() / 2;
    std::ranges::nth_element(range, range.begin() + std::ssize(range) / 2, {},
                             [&](Vertex v) { return by_x ? points_[v].x : points_[v].y; });
    split(range.first(middle), !by_x);
    split(range.subspan(middle + 1), !by_x);
  }

  // Each half is searched with the part of the leg that comes within reach of it.
  template <class Test>
  Vertex find(std::span<const Vertex> range, bool by_x, Point from, Point to,
              const Test& test) const {
    if (range.empty()) return kNoVertex;
    const std::size_t middle = range.size() / 2;
    const Point site = points_[range[middle]];
    if (squared_gap(from, to, site) < reach_ * reach_ && test(range[middle])) return range[middle];
    const auto past = [&](Point p) { return by_x ? p.x - site.x : p.y - site.y; };
    if (past(from) > past(to)) std::swap(from, to);
    const auto where = [&](double level) {
      const double share = (level - past(from)) / (past(to) - past(from));
      return Point{from.x + share * (to.x - from.x), from.y + share * (to.y - from.y)};
    };
    Vertex found = kNoVertex;
    if (past(from) <= reach_)
      found = find(range.first(middle), !by_x, from, past(to) > reach_ ? where(reach_) : to, test);
    if (found != kNoVertex || past(to) < -reach_) return found;
    return find(range.subspan(middle + 1), !by_x, past(from) < -reach_ ? where(-reach_) : from, to,
                test);
  }

  const std::vector<Point>& points_;
  double reach_;
  std::vector<Vertex> order_;
};

double near_distance(const Dataset& dataset, const Tree& tree) {
  std::vector<double> lengths;
  for (Vertex v = dataset.problem.roots(); v < dataset.problem.size(); ++v) {
    const Point a = dataset.points[v];
    const Point b = dataset.points[tree.parent[v]];
    if (a != b) lengths.push_back(std::hypot(a.x - b.x, a.y - b.y));
  }
  if (lengths.empty()) return 0;
  const auto median = lengths.begin() + (std::ssize(lengths) - 1) / 2;
  std::ranges::nth_element(lengths, median);
  return kNearShare * *median;
}

}  // namespace

std::string note_near_sites(const Dataset& dataset, const Tree& tree) {
  const Problem& problem = dataset.direct ? *dataset.direct : dataset.problem;
  if (!tree.exists() || dataset.clearance || problem.sites() == nullptr) return "";
  const std::vector<Point>& at = dataset.points;
  const double near = near_distance(dataset, tree);
  if (near == 0) return "";
  const SiteFinder finder(at, near);
  std::string named;
  int count = 0;
  for (Vertex v = problem.roots(); v < problem.size() && count <= kMostCounted; ++v) {
    const Vertex u = tree.parent[v];
    if (at[u] == at[v]) continue;
    // No edge could avoid a site that shares a spot with one of its ends.
    const auto apart = [&](Vertex site) { return at[site] != at[u] && at[site] != at[v]; };
    const std::vector<Point> way =
        dataset.routes ? dataset.routes->points(u, v) : std::vector{at[u], at[v]};
    Vertex site = kNoVertex;
    for (std::size_t i = 1; i < way.size() && site == kNoVertex; ++i)
      site = finder.find(way[i - 1], way[i], apart);
    if (site == kNoVertex || ++count > kMostNamed) continue;
    named += fmt::format("{}{} to {} passes {}", count == 1 ? "" : ", ", quote(dataset.labels[u]),
                         quote(dataset.labels[v]), quote(dataset.labels[site]));
  }
  if (count == 0) return "";
  return fmt::format("{} over or very near a third site: {}{}; --clearance D rules that out",
                     count == 1             ? "an edge runs"
                     : count > kMostCounted ? fmt::format("more than {} edges run", kMostCounted)
                                            : fmt::format("{} edges run", count),
                     named, count > kMostNamed ? ", and others" : "");
}

}  // namespace cmst::io
