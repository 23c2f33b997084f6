#include "rules/crossing_tally.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <utility>
#include <vector>

namespace cmst::rules {
namespace {

using geometry::Point;

// Past this many entries in the lists, edges that are not in use are forgotten.
constexpr std::size_t kMostEntries = 8'000'000;

// About one cell a site. The outer cells reach on for ever.
class Grid {
 public:
  explicit Grid(const std::vector<Point>& sites)
      : side_(static_cast<int>(std::sqrt(sites.size())) + 1) {
    const auto [west, east] = std::ranges::minmax(sites, {}, &Point::x);
    const auto [south, north] = std::ranges::minmax(sites, {}, &Point::y);
    low_ = {west.x, south.y};
    // Far above the errors of doubles, so that two routes that meet share a cell.
    margin_ = 1e-12 * std::max({-west.x, east.x, -south.y, north.y, 1e-100});
    cell_ = {(east.x - west.x) / side_ + margin_, (north.y - south.y) / side_ + margin_};
  }

  int size() const { return side_ * side_; }

  /// At least the cells that the route touches.
  std::vector<int> cells(const std::vector<Point>& route) const {
    std::vector<int> cells;
    for (std::size_t i = 1; i < route.size(); ++i) {
      const Point a = route[i - 1];
      const Point b = route[i];
      const int pieces =
          1 + std::max(std::abs(column(a.x) - column(b.x)), std::abs(row(a.y) - row(b.y)));
      for (int piece = 0; piece < pieces; ++piece) {
        const double from = 1.0 * piece / pieces;
        const double to = (piece + 1.0) / pieces;
        cover({std::lerp(a.x, b.x, from), std::lerp(a.y, b.y, from)},
              {std::lerp(a.x, b.x, to), std::lerp(a.y, b.y, to)}, cells);
      }
    }
    std::ranges::sort(cells);
    cells.erase(std::unique(cells.begin(), cells.end()), cells.end());
    return cells;
  }

 private:
  int place(double cells) const { return static_cast<int>(std::clamp(cells, 0.0, side_ - 1.0)); }
  int column(double x) const { return place((x - low_.x) / cell_.x); }
  int row(double y) const { return place((y - low_.y) / cell_.y); }

  void cover(Point a, Point b, std::vector<int>& cells) const {
    const int east = column(std::max(a.x, b.x) + margin_);
    const int north = row(std::max(a.y, b.y) + margin_);
    for (int x = column(std::min(a.x, b.x) - margin_); x <= east; ++x) {
      for (int y = row(std::min(a.y, b.y) - margin_); y <= north; ++y)
        cells.push_back(x * side_ + y);
    }
  }

  int side_;
  Point low_;
  Point cell_;
  double margin_;
};

// A search tries the same edges again and again. So each edge that has come up has a list of those
// among them that it crosses, and geometry is asked about a pair only once.
class CrossingTally : public Tally {
 public:
  explicit CrossingTally(const geometry::Routes& routes)
      : routes_(routes),
        grid_(routes.sites()),
        in_cell_(grid_.size()),
        known_at_(routes.sites().size()),
        edge_above_(routes.sites().size(), kNone) {}

  void add(Link link, Load /*load*/) override {
    const int edge = edge_above_[link.child] = find(link);
    crossings_ += crossed_by(edge);
    ++uses_[edge];
  }
  void remove(Link link, Load /*load*/) override {
    const int edge = std::exchange(edge_above_[link.child], kNone);
    --uses_[edge];
    if (crossings_ > 0) crossings_ -= crossed_by(edge);
  }
  double excess() const override { return static_cast<double>(crossings_); }

 private:
  static constexpr int kNone = -1;

  struct Edge {
    Link ends;
    /// The last edge that it was compared with.
    int compared;
  };

  int crossed_by(int edge) const {
    int count = 0;
    for (const int rival : rivals_[edge]) count += uses_[rival];
    return count;
  }

  int find(Link link) {
    const auto [low, high] = std::minmax(link.parent, link.child);
    for (const auto& [other, edge] : known_at_[high]) {
      if (other == low) return edge;
    }
    if (entries_ > most_entries_) forget();
    return learn({low, high});
  }

  int learn(Link ends) {
    const int edge = static_cast<int>(edges_.size());
    edges_.push_back({ends, edge});
    uses_.push_back(0);
    rivals_.emplace_back();
    known_at_[ends.child].emplace_back(ends.parent, edge);
    for (const int cell : grid_.cells(routes_.points(ends.parent, ends.child))) {
      for (const int other : in_cell_[cell]) {
        if (std::exchange(edges_[other].compared, edge) == edge) continue;
        const auto [c, d] = edges_[other].ends;
        if (!routes_.cross(ends.parent, ends.child, c, d)) continue;
        rivals_[edge].push_back(other);
        rivals_[other].push_back(edge);
        entries_ += 2;
      }
      in_cell_[cell].push_back(edge);
      ++entries_;
    }
    return edge;
  }

  void forget() {
    const std::vector<Edge> old = std::exchange(edges_, {});
    uses_.clear();
    rivals_.clear();
    for (auto& edges : in_cell_) edges.clear();
    for (auto& edges : known_at_) edges.clear();
    entries_ = 0;
    most_entries_ = SIZE_MAX;
    for (int& edge : edge_above_) {
      if (edge == kNone) continue;
      edge = find(old[edge].ends);
      ++uses_[edge];
    }
    most_entries_ = std::max(kMostEntries, 2 * entries_);
  }

  const geometry::Routes& routes_;
  Grid grid_;
  std::vector<Edge> edges_;
  /// By edge: in how many directions it is a link, and the edges that cross it.
  std::vector<std::uint8_t> uses_;
  std::vector<std::vector<int>> rivals_;
  std::vector<std::vector<int>> in_cell_;
  /// By the higher end: the lower end and the edge.
  std::vector<std::vector<std::pair<Vertex, int>>> known_at_;
  std::vector<int> edge_above_;
  std::size_t entries_ = 0;
  std::size_t most_entries_ = kMostEntries;
  std::int64_t crossings_ = 0;
};

}  // namespace

std::unique_ptr<Tally> crossing_tally(const geometry::Routes& routes) {
  return std::make_unique<CrossingTally>(routes);
}

}  // namespace cmst::rules
