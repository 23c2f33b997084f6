#include "geometry/routes.hpp"

#include <cmath>
#include <map>
#include <mutex>
#include <utility>

#include "geometry/pair_memo.hpp"
#include "geometry/pathfinder.hpp"

namespace cmst::geometry {
namespace {

Lattice lattice_for(const std::vector<Point>& sites, const std::vector<Zone>& zones,
                    double largest_bend) {
  double largest = std::max(largest_bend, largest_coordinate(sites));
  for (const Zone& zone : zones) largest = std::max(largest, largest_coordinate(zone.corners));
  return Lattice(largest);
}

double largest_bend_in(const std::vector<Routes::Given>& given) {
  double largest = 0;
  for (const Routes::Given& route : given)
    largest = std::max(largest, largest_coordinate(route.bends));
  return largest;
}

// All routes among 500 sites are kept, and among more sites so many for each.
constexpr std::size_t kLeastKnownRoutes = 1U << 17U;
constexpr std::size_t kKnownRoutesPerSite = 32;

Position position_of(Node node) {
  return {static_cast<double>(node.x), static_cast<double>(node.y), 0};
}

/// Rules out, in doubles, what lies `reach` or more from a straight leg.
class Corridor {
 public:
  Corridor(Node from, Node to, std::int64_t reach)
      : from_(position_of(from)),
        low_(from_),
        high_(from_),
        reach_(static_cast<double>(reach) * (1 + 1e-9) + kRoughness) {
    enclose(position_of(to), low_, high_);
    const Position way = position_of({to.x - from.x, to.y - from.y});
    const double length = std::max(1.0, std::sqrt(way[0] * way[0] + way[1] * way[1]));
    across_ = {-way[1] / length, way[0] / length};
  }

  bool may_meet(const Position& low, const Position& high) const {
    if (low[0] > high_[0] + reach_ || high[0] < low_[0] - reach_ || low[1] > high_[1] + reach_ ||
        high[1] < low_[1] - reach_) {
      return false;
    }
    const double middle = across_.x * ((low[0] + high[0]) / 2 - from_[0]) +
                          across_.y * ((low[1] + high[1]) / 2 - from_[1]);
    const double width =
        std::abs(across_.x) * (high[0] - low[0]) + std::abs(across_.y) * (high[1] - low[1]);
    return std::abs(middle) <= reach_ + width / 2;
  }

 private:
  // Far above the error of these sums, which is some thousands for nodes of up to 10^18.
  static constexpr double kRoughness = 1e6;

  Position from_;
  Position low_;
  Position high_;
  double reach_;
  Point across_;
};

template <class Test>
std::optional<int> find_in_corridor(const KdTree& tree, int box, const Corridor& corridor,
                                    const Test& test) {
  if (!corridor.may_meet(tree.box(box).low, tree.box(box).high)) return std::nullopt;
  if (!tree.is_leaf(box)) {
    const std::optional<int> found = find_in_corridor(tree, 2 * box, corridor, test);
    return found ? found : find_in_corridor(tree, 2 * box + 1, corridor, test);
  }
  for (const auto& [at, site] : tree.sites(box)) {
    if (corridor.may_meet(at, at) && test(site)) return site;
  }
  return std::nullopt;
}

}  // namespace

class Routes::Finder {
 public:
  explicit Finder(const Routes& routes)
      : routes_(routes),
        known_(static_cast<int>(routes.nodes_.size()),
               std::max(kLeastKnownRoutes, kKnownRoutesPerSite * routes.nodes_.size())),
        pathfinder_(routes.terrain_, routes.nodes_) {
    // A few boxes are quicker to test than a large memo is to read.
    constexpr std::size_t kMostBoxes = 32;
    const std::vector<Zone>& zones = routes.zones_;
    if (zones.size() > kMostBoxes || std::ranges::any_of(zones, &Zone::border)) return;
    for (const Zone& zone : zones) {
      auto& [low, high] = obstacles_.emplace_back(Position{HUGE_VAL, HUGE_VAL, 0},
                                                  Position{-HUGE_VAL, -HUGE_VAL, 0});
      for (const auto& [x, y] : zone.corners) enclose({x, y, 0}, low, high);
    }
  }

  const Way& way(int a, int b) {
    if (is_in_the_open(routes_.sites_[a], routes_.sites_[b])) return routes_.straight_;
    return *known_.get(a, b, [&] { return &find(std::min(a, b), std::max(a, b)); });
  }

 private:
  // Rounding to the lattice keeps the order of coordinates, so such a leg enters no obstacle.
  bool is_in_the_open(Point a, Point b) const {
    return !obstacles_.empty() && std::ranges::all_of(obstacles_, [a, b](const auto& box) {
      return std::max(a.x, b.x) < box.first[0] || std::min(a.x, b.x) > box.second[0] ||
             std::max(a.y, b.y) < box.first[1] || std::min(a.y, b.y) > box.second[1];
    });
  }

  const Way& find(int a, int b) {
    using Kind = Placement::Kind;
    const Kind start = routes_.placements_[a].kind;
    const bool outside = a < routes_.roots_ && start == Kind::kOutsideBorder;
    if (!outside && start != Kind::kInside) return routes_.no_way_;
    // No tree joins two roots.
    if (b == a || b < routes_.roots_) return routes_.straight_;
    if (routes_.placements_[b].kind != Kind::kInside) return routes_.no_way_;
    const Stage stage = outside ? Stage::kOutside : Stage::kInside;
    if (routes_.terrain_.walk(routes_.nodes_[a], routes_.nodes_[b], stage) != Stage::kBlocked)
      return routes_.straight_;

    const std::lock_guard lock(mutex_);
    const std::optional<std::vector<Node>> nodes = pathfinder_.bends(a, stage, b);
    if (!nodes) return routes_.no_way_;
    if (const auto known = ways_.find(*nodes); known != ways_.end()) return known->second;
    Way way{*nodes, {}};
    for (const Node& node : *nodes) way.points.push_back(routes_.lattice_.point(node));
    return ways_.emplace(*nodes, std::move(way)).first->second;
  }

  const Routes& routes_;
  /// Their boxes, if they are few and there is no border.
  std::vector<std::pair<Position, Position>> obstacles_;
  PairMemo<const Way*> known_;
  /// Guards the pathfinder, and the list of ways, which only grows.
  std::mutex mutex_;
  Pathfinder pathfinder_;
  std::map<std::vector<Node>, Way> ways_;
};

Routes::Routes(std::vector<Point> sites, int roots, std::vector<Zone> zones, double largest_bend)
    : sites_(std::move(sites)),
      roots_(roots),
      zones_(std::move(zones)),
      lattice_(lattice_for(sites_, zones_, largest_bend)),
      terrain_(zones_, lattice_) {
  std::vector<Position> positions;
  for (const Point& site : sites_)
    positions.push_back(position_of(nodes_.emplace_back(lattice_.node(site))));
  boxes_ = KdTree(positions);
  if (zones_.empty()) return;
  for (const Node& node : nodes_) placements_.push_back(terrain_.place(node));
}

Routes::Routes(std::vector<Point> sites, int roots, std::vector<Zone> zones)
    : Routes(std::move(sites), roots, std::move(zones), 0) {
  if (!zones_.empty()) finder_ = std::make_unique<Finder>(*this);
}

Routes::Routes(const Routes& ground, const std::vector<Given>& given)
    : Routes(ground.sites_, ground.roots_, ground.zones_, largest_bend_in(given)) {
  for (const auto& [from, to, bends] : given) {
    Way way;
    // No point of a polyline follows itself.
    for (const Point& bend : bends) {
      const Node node = lattice_.node(bend);
      if (node == (way.nodes.empty() ? nodes_[from] : way.nodes.back())) continue;
      way.nodes.push_back(node);
      way.points.push_back(bend);
    }
    if (!way.nodes.empty() && way.nodes.back() == nodes_[to]) {
      way.nodes.pop_back();
      way.points.pop_back();
    }
    if (from > to) {
      std::ranges::reverse(way.nodes);
      std::ranges::reverse(way.points);
    }
    given_[std::minmax(from, to)] = std::move(way);
  }
}

Routes::~Routes() = default;

const Routes::Way& Routes::look_up(int a, int b) const {
  if (finder_) return finder_->way(a, b);
  const auto found = given_.find(std::minmax(a, b));
  return found == given_.end() ? straight_ : found->second;
}

std::vector<Point> Routes::points(int a, int b) const {
  const std::vector<Point>& bends = way(a, b).points;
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
  for (const Point& bend : way(a, b).points) go(bend);
  go(sites_[std::max(a, b)]);
  return sum;
}

std::optional<int> Routes::site_within(const Polyline& course, int a, int b,
                                       double distance) const {
  if (distance <= 0) return std::nullopt;
  const std::int64_t reach = std::max<std::int64_t>(1, lattice_.scaled(distance));
  for (int leg = 0; leg < course.legs(); ++leg) {
    const Node from = course[leg];
    const Node to = course[leg + 1];
    const auto near = [&](int v) {
      return v != a && v != b && closer_than(from, to, nodes_[v], reach);
    };
    if (const auto site = find_in_corridor(boxes_, 1, Corridor(from, to, reach), near)) return site;
  }
  return std::nullopt;
}

}  // namespace cmst::geometry
