#include "geometry/routes.hpp"

#include <cmath>
#include <map>
#include <numeric>
#include <utility>

#include "geometry/pathfinder.hpp"

namespace cmst::geometry {
namespace {

Lattice lattice_for(const std::vector<Point>& sites, const std::vector<Zone>& zones) {
  double largest = largest_coordinate(sites);
  for (const Zone& zone : zones) largest = std::max(largest, largest_coordinate(zone.corners));
  return Lattice(largest);
}

}  // namespace

Routes::Routes(std::vector<Point> sites, int roots, std::vector<Zone> zones)
    : sites_(std::move(sites)),
      roots_(roots),
      zones_(std::move(zones)),
      lattice_(lattice_for(sites_, zones_)),
      by_x_(sites_.size()),
      detours_(kStraight + 1) {
  for (const Point& site : sites_) nodes_.push_back(lattice_.node(site));
  std::iota(by_x_.begin(), by_x_.end(), 0);
  std::ranges::sort(by_x_, {}, [&](int v) { return std::pair(nodes_[v].x, v); });
  if (!zones_.empty()) find_ways();
}

void Routes::find_ways() {
  using Kind = Placement::Kind;
  const int size = static_cast<int>(nodes_.size());
  const Terrain terrain(zones_, lattice_);
  for (const Node& node : nodes_) placements_.push_back(terrain.place(node));

  Pathfinder pathfinder(terrain, nodes_);
  std::map<std::vector<Node>, std::int32_t> known{{{}, kStraight}};
  ways_.assign(pair_index(size, 0), kNoWay);
  for (int a = 0; a < size; ++a) {
    const bool outside = a < roots_ && placements_[a].kind == Kind::kOutsideBorder;
    if (!outside && placements_[a].kind != Kind::kInside) continue;
    pathfinder.start_at(a, outside ? Stage::kOutside : Stage::kInside);
    for (int b = a; b < size; ++b) {
      // No tree joins two roots.
      if (b == a || b < roots_) {
        ways_[pair_index(a, b)] = kStraight;
        continue;
      }
      if (placements_[b].kind != Kind::kInside) continue;
      const std::optional<std::vector<Node>> nodes = pathfinder.bends_to(b);
      if (!nodes) continue;
      const auto [entry, fresh] = known.try_emplace(*nodes, std::ssize(detours_));
      ways_[pair_index(a, b)] = entry->second;
      if (!fresh) continue;
      Detour& detour = detours_.emplace_back(Detour{*nodes, {}});
      for (const Node& node : *nodes) detour.points.push_back(lattice_.point(node));
    }
  }
  if (std::ranges::count(ways_, kStraight) == std::ssize(ways_))
    ways_ = std::vector<std::int32_t>();
}

std::vector<Point> Routes::points(int a, int b) const {
  const std::vector<Point>& bends = detours_[way(a, b)].points;
  std::vector<Point> all{sites_[std::min(a, b)]};
  std::ranges::unique_copy(bends, std::back_inserter(all));
  all.push_back(sites_[std::max(a, b)]);
  if (a > b) std::ranges::reverse(all);
  return all;
}

double Routes::length(int a, int b) const {
  double sum = 0;
  Point from = sites_[std::min(a, b)];
  const auto go = [&](Point to) {
    sum += std::sqrt((to.x - from.x) * (to.x - from.x) + (to.y - from.y) * (to.y - from.y));
    from = to;
  };
  for (const Point& bend : detours_[way(a, b)].points) go(bend);
  go(sites_[std::max(a, b)]);
  return sum;
}

std::optional<int> Routes::site_within(int a, int b, double distance) const {
  if (distance <= 0) return std::nullopt;
  const std::int64_t reach = std::max<std::int64_t>(1, lattice_.scaled(distance));
  const Polyline route = polyline(a, b);
  for (int leg = 0; leg < route.legs(); ++leg) {
    const Node from = route[leg];
    const Node to = route[leg + 1];
    const std::int64_t east = std::max(from.x, to.x) + reach;
    const std::int64_t south = std::min(from.y, to.y) - reach;
    const std::int64_t north = std::max(from.y, to.y) + reach;
    auto site = std::ranges::lower_bound(by_x_, std::min(from.x, to.x) - reach, {},
                                         [&](int v) { return nodes_[v].x; });
    for (; site != by_x_.end() && nodes_[*site].x < east; ++site) {
      const Node at = nodes_[*site];
      if (at.y <= south || at.y >= north || *site == a || *site == b) continue;
      if (closer_than(from, to, at, reach)) return *site;
    }
  }
  return std::nullopt;
}

}  // namespace cmst::geometry
