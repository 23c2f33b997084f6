#include <algorithm>
#include <set>
#include <utility>

#include "rules/crossing_tally.hpp"
#include "rules/rules.hpp"

namespace cmst::rules {
namespace {

using geometry::Routes;

bool cross(const Routes& routes, Link a, Link b) {
  return routes.cross(a.parent, a.child, b.parent, b.child);
}

// The least rectangle around a link's route.
struct Extent {
  Link link;
  geometry::Point low;
  geometry::Point high;
};

Extent extent_of(const Routes& routes, Link link) {
  Extent extent{link, routes.sites()[link.child], routes.sites()[link.child]};
  for (const auto& [x, y] : routes.points(link.parent, link.child)) {
    extent.low = {std::min(extent.low.x, x), std::min(extent.low.y, y)};
    extent.high = {std::max(extent.high.x, x), std::max(extent.high.y, y)};
  }
  return extent;
}

class NoCrossings : public Rule {
 public:
  explicit NoCrossings(std::shared_ptr<const Routes> routes) : routes_(std::move(routes)) {}

  std::string name() const override { return "no-crossings"; }
  // The numbers of roots and sites, then each zone's kind and size; and all their points.
  RuleCode code() const override {
    RuleCode code{name(), {routes_->roots(), std::ssize(routes_->sites())}, {}};
    const auto append = [&](const std::vector<geometry::Point>& points) {
      for (const auto& [x, y] : points) code.real.insert(code.real.end(), {x, y});
    };
    append(routes_->sites());
    for (const geometry::Zone& zone : routes_->zones()) {
      code.whole.insert(code.whole.end(), {zone.border ? 1 : 0, std::ssize(zone.corners)});
      append(zone.corners);
    }
    return code;
  }

  std::span<const geometry::Point> sites() const override { return routes_->sites(); }

  // Routes that cross have a point in common, so their extents overlap.
  std::optional<Finding> check(const Problem& problem, const Parents& parent,
                               std::span<const Load> /*load*/) const override {
    std::vector<Extent> extents;
    for (Vertex v = problem.roots(); v < problem.size(); ++v) {
      extents.push_back(extent_of(*routes_, {parent[v], v}));
    }
    std::ranges::stable_sort(extents, {}, [](const Extent& extent) { return extent.low.x; });
    for (auto a = extents.begin(); a != extents.end(); ++a) {
      for (auto b = a + 1; b != extents.end() && b->low.x <= a->high.x; ++b) {
        if (b->low.y > a->high.y || a->low.y > b->high.y || !cross(*routes_, a->link, b->link)) {
          continue;
        }
        const auto [u, v] = std::minmax(a->link.child, b->link.child);
        return Finding{"the edge from {vertex} to {vertex} crosses that from {vertex} to {vertex}",
                       {parent[u], u, parent[v], v},
                       {}};
      }
    }
    return std::nullopt;
  }

  void find_limits(const Problem& problem, std::span<const Use> uses, double margin,
                   std::vector<Limit>& limits) const override;

  std::unique_ptr<Tally> tally(const Problem& /*problem*/) const override {
    return crossing_tally(*routes_);
  }

 private:
  // A tree has at most one of two links that cross, enter the same terminal, or are each other's
  // reverse. So it has at most one of any set of links of which every two clash.
  bool clash(Link a, Link b) const {
    return a.child == b.child || (a.child == b.parent && a.parent == b.child) ||
           cross(*routes_, a, b);
  }
  bool joins(std::vector<Link>& clique, Link link) const {
    if (!std::ranges::all_of(clique, [&](Link held) { return held != link && clash(held, link); }))
      return false;
    clique.push_back(link);
    return true;
  }
  void widen(const Problem& problem, std::vector<Link>& clique) const;

  std::shared_ptr<const Routes> routes_;
};

// Adds what else clashes with all, among the links into the clique's own ends; the shortest first.
void NoCrossings::widen(const Problem& problem, std::vector<Link>& clique) const {
  std::set<Vertex> ends;
  for (const Link& link : clique) ends.insert({link.parent, link.child});
  std::vector<std::pair<Cost, Link>> others;
  for (const Vertex child : ends) {
    if (problem.is_root(child)) continue;
    problem.for_each_edge(child, [&](Vertex parent, Cost cost) {
      others.emplace_back(cost, Link{parent, child});
    });
  }
  std::ranges::sort(others);
  for (const auto& [cost, link] : others) joins(clique, link);
}

// Grows a clique from each pair of links that cross, by the most used links first.
void NoCrossings::find_limits(const Problem& problem, std::span<const Use> uses, double margin,
                              std::vector<Limit>& limits) const {
  std::vector<Use> order(uses.begin(), uses.end());
  std::ranges::stable_sort(order, std::greater(), &Use::value);
  std::set<std::pair<Link, Link>> covered;
  std::vector<Use> rivals;
  for (const Use& first : order) {
    rivals.clear();
    for (const Use& other : order) {
      if (other.link != first.link && clash(first.link, other.link)) rivals.push_back(other);
    }
    for (const Use& second : rivals) {
      if (covered.contains({first.link, second.link}) || !cross(*routes_, first.link, second.link))
        continue;
      std::vector<Link> clique{first.link, second.link};
      double sum = first.value + second.value;
      for (const Use& other : rivals) sum += joins(clique, other.link) ? other.value : 0;
      if (sum <= 1 + margin) continue;
      for (const Link& a : clique) {
        for (const Link& b : clique) covered.emplace(a, b);
      }
      widen(problem, clique);
      limits.push_back({std::move(clique), 1});
    }
  }
}

}  // namespace

RulePtr no_crossings(std::shared_ptr<const Routes> routes) {
  return std::make_shared<NoCrossings>(std::move(routes));
}

RulePtr no_crossings(const RuleCode& code) {
  auto next = code.real.begin();
  const auto points = [&](std::int64_t count) {
    std::vector<geometry::Point> taken(count);
    for (geometry::Point& point : taken) point = {*next++, *next++};
    return taken;
  };
  std::vector<geometry::Point> sites = points(code.whole.at(1));
  std::vector<geometry::Zone> zones;
  for (std::size_t i = 2; i < code.whole.size(); i += 2) {
    zones.push_back({code.whole[i] == 1, points(code.whole.at(i + 1))});
  }
  return no_crossings(std::make_shared<Routes>(std::move(sites), static_cast<int>(code.whole[0]),
                                               std::move(zones)));
}

}  // namespace cmst::rules
