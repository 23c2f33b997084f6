#include "heuristic/sweep.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <tuple>
#include <utility>

namespace cmst::heuristic {
namespace {

// Shares are met to within a terminal or two after so many rounds.
constexpr int kBalancingRounds = 20;

std::vector<geometry::Point> places_of(const Problem& problem) {
  for (const RulePtr& rule : problem.rules()) {
    if (const auto sites = rule->sites(); !sites.empty()) return {sites.begin(), sites.end()};
  }
  return problem.sites() != nullptr ? problem.sites()->map() : std::vector<geometry::Point>();
}

// Hands out the demand a feeder at a time, to the root that is farthest below the demand nearest
// to it. The tallies say how much a root can take.
std::vector<Load> shares_of(const Problem& problem, const std::vector<Load>& nearest) {
  std::vector<std::unique_ptr<Tally>> tallies;
  for (const RulePtr& rule : problem.rules()) {
    if (!rule->sites().empty()) continue;
    if (auto tally = rule->tally(problem)) tallies.push_back(std::move(tally));
  }
  const auto fits = [&](Link link, Load load) {
    return std::ranges::all_of(tallies, [&](const auto& tally) {
      tally->add(link, load);
      const bool obeys = tally->excess() == 0;
      tally->remove(link, load);
      return obeys;
    });
  };
  std::vector<Load> share(problem.roots(), 0);
  std::vector<Vertex> open(problem.roots());
  std::iota(open.begin(), open.end(), 0);
  Load left = problem.total_demand();
  for (Vertex v = problem.roots(); v < problem.size() && left > 0 && !open.empty();) {
    const Vertex root = std::ranges::max(open, {}, [&](Vertex r) { return nearest[r] - share[r]; });
    Load load = 0;
    for (Load most = std::min(left, problem.capacity()); load < most;) {
      const Load middle = most - (most - load) / 2;
      fits({root, v}, middle) ? load = middle : most = middle - 1;
    }
    if (load < problem.capacity()) std::erase(open, root);
    if (load == 0) continue;
    for (const auto& tally : tallies) tally->add({root, v}, load);
    share[root] += load;
    left -= load;
    ++v;
  }
  return share;
}

// A terminal goes to the root with the least sum of distance and handicap. Such a root's region
// holds the straight way from each of its terminals to it.
class Districts {
 public:
  Districts(const Problem& problem, const std::vector<geometry::Point>& places)
      : problem_(problem), places_(places), handicap_(problem.roots(), 0) {}

  std::vector<std::vector<Vertex>> divide() {
    std::vector<Vertex> left(problem_.terminals());
    std::iota(left.begin(), left.end(), problem_.roots());
    if (problem_.roots() == 1) return {left};
    std::vector<Load> nearest(problem_.roots(), 0);
    for (const Vertex v : left) nearest[best_root(v, kNoVertex, 0)] += problem_.demand(v);
    share_ = shares_of(problem_, nearest);
    for (int round = 0; round < kBalancingRounds; ++round) {
      for (Vertex root = 0; root < problem_.roots(); ++root) claim(root, left, 0);
    }
    std::vector<std::vector<Vertex>> districts;
    for (Vertex root = 0; root + 1 < problem_.roots(); ++root) {
      const auto end = claim(root, left, root + 1) + left.begin();
      districts.emplace_back(left.begin(), end);
      left.erase(left.begin(), end);
    }
    districts.push_back(std::move(left));
    return districts;
  }

 private:
  double way(Vertex root, Vertex v) const {
    return std::hypot(places_[v].x - places_[root].x, places_[v].y - places_[root].y) +
           handicap_[root];
  }

  Vertex best_root(Vertex v, Vertex except, Vertex first) const {
    Vertex best = kNoVertex;
    for (Vertex root = first; root < problem_.roots(); ++root) {
      if (root != except && (best == kNoVertex || way(root, v) < way(best, v))) best = root;
    }
    return best;
  }

  // Puts those terminals first that prefer this root most to its rivals, and sets its handicap so
  // that it wins just its share. Returns their number.
  std::ptrdiff_t claim(Vertex root, std::vector<Vertex>& terminals, Vertex first_rival) {
    if (terminals.empty()) return 0;
    std::vector<std::pair<double, Vertex>> losses;
    losses.reserve(terminals.size());
    for (const Vertex v : terminals) {
      losses.emplace_back(way(root, v) - way(best_root(v, root, first_rival), v), v);
    }
    std::ranges::sort(losses);
    std::ranges::transform(losses, terminals.begin(), &std::pair<double, Vertex>::second);
    std::ptrdiff_t count = 0;
    for (Load room = share_[root]; count < std::ssize(terminals); ++count) {
      if ((room -= problem_.demand(terminals[count])) < 0) break;
    }
    handicap_[root] -= std::midpoint(losses[std::max<std::ptrdiff_t>(count - 1, 0)].first,
                                     losses[std::min(count, std::ssize(losses) - 1)].first);
    return count;
  }

  const Problem& problem_;
  const std::vector<geometry::Point>& places_;
  std::vector<double> handicap_;
  std::vector<Load> share_;
};

// Prim's method, with one root edge and a limit on children.
void span_sector(const Problem& problem, Vertex root, std::vector<Vertex> outside,
                 int most_children, Parents& parent) {
  std::vector<std::pair<Vertex, int>> open{{root, 1}};
  const auto cost = [&](Vertex v) { return problem.cost(parent[v], v); };
  for (const Vertex v : outside) parent[v] = root;
  while (!outside.empty()) {
    const Vertex next = std::ranges::min(outside, {}, cost);
    std::erase(outside, next);
    const auto above = std::ranges::find(open, parent[next], &std::pair<Vertex, int>::first);
    const bool full = --above->second == 0;
    if (full) open.erase(above);
    open.emplace_back(next, most_children);
    for (const Vertex v : outside) {
      const bool orphan = full && parent[v] == parent[next];
      if (orphan || problem.cost(next, v) < cost(v)) parent[v] = next;
      for (std::size_t i = 0; orphan && i < open.size(); ++i) {
        if (problem.cost(open[i].first, v) < cost(v)) parent[v] = open[i].first;
      }
    }
  }
}

}  // namespace

Parents sweep(const Problem& problem, Random& random) {
  const std::vector<geometry::Point> places = places_of(problem);
  if (places.empty()) return {};
  int most_children = problem.size();
  for (const RulePtr& rule : problem.rules()) {
    most_children = std::min(most_children, rule->most_children());
  }
  Parents parent(problem.size(), kNoVertex);
  std::vector<double> bearing(problem.size());
  std::vector<std::vector<Vertex>> districts = Districts(problem, places).divide();
  for (Vertex root = 0; root < problem.roots(); ++root) {
    std::vector<Vertex>& around = districts[root];
    if (around.empty()) continue;
    for (const Vertex v : around) {
      bearing[v] = std::atan2(places[v].y - places[root].y, places[v].x - places[root].x);
    }
    std::ranges::sort(around, {},
                      [&](Vertex v) { return std::tuple(bearing[v], problem.cost(root, v), v); });
    // No sector should span the widest gap, which is where a root at the rim has no terminals.
    std::size_t first = 0;
    double widest = bearing[around.front()] + 2 * std::numbers::pi - bearing[around.back()];
    for (std::size_t i = 1; i < around.size(); ++i) {
      const double gap = bearing[around[i]] - bearing[around[i - 1]];
      if (gap > widest) std::tie(first, widest) = std::pair(i, gap);
    }
    if (widest < std::numbers::pi / 2) first = random.below(static_cast<int>(around.size()));
    std::ranges::rotate(around, around.begin() + static_cast<std::ptrdiff_t>(first));
    if (random.chance(0.5)) std::ranges::reverse(around);

    for (auto begin = around.begin(); begin != around.end();) {
      auto end = begin + 1;
      Load room = problem.capacity() - problem.demand(*begin);
      while (most_children > 0 && end != around.end() && (room -= problem.demand(*end)) >= 0) ++end;
      span_sector(problem, root, {begin, end}, most_children, parent);
      begin = end;
    }
  }
  return parent;
}

}  // namespace cmst::heuristic
