#include "heuristic/sweep.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <span>
#include <tuple>
#include <utility>

namespace cmst::heuristic {
namespace {

// Shares are met to within a terminal or two after so many rounds.
constexpr int kBalancingRounds = 20;
// A string is untangled long before so many passes over its pairs of links.
constexpr int kMostPasses = 20;
// A subtree should not reach across this angle without terminals.
constexpr double kWideGap = std::numbers::pi / 2;

std::vector<geometry::Point> places_of(const Problem& problem) {
  for (const RulePtr& rule : problem.rules()) {
    if (const auto sites = rule->sites(); !sites.empty()) return {sites.begin(), sites.end()};
  }
  return problem.sites() != nullptr ? problem.sites()->map() : std::vector<geometry::Point>();
}

double length(const Problem& problem, Vertex u, Vertex v) {
  return problem.has_edge(u, v) ? static_cast<double>(problem.cost(u, v))
                                : 2 * static_cast<double>(problem.dearest_edge());
}

// Hands out the demand a feeder at a time, to the root that is farthest below the demand nearest
// to it. The tallies say how much a root can take.
std::vector<Load> shares_of(const Problem& problem, const std::vector<Load>& nearest) {
  std::vector<std::unique_ptr<Tally>> tallies;
  for (const RulePtr& rule : problem.rules()) {
    if (!rule->sites().empty() || !rule->hereditary()) continue;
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
    if (places_.empty()) return length(problem_, root, v) + handicap_[root];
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

// A path from the root by nearest terminals, in which parts turn around while that shortens it. So
// it does not cross itself.
void span_string(const Problem& problem, Vertex root, std::span<const Vertex> terminals,
                 Parents& parent) {
  std::vector<Vertex> path{root};
  path.insert(path.end(), terminals.begin(), terminals.end());
  for (auto next = path.begin() + 1; next != path.end(); ++next) {
    const auto from_last = [&](Vertex v) { return problem.cost(next[-1], v); };
    std::iter_swap(next, std::ranges::min_element(next, path.end(), {}, from_last));
  }
  for (int pass = 0, turned = 1; pass < kMostPasses && std::exchange(turned, 0) > 0; ++pass) {
    for (auto first = path.begin() + 1; first != path.end(); ++first) {
      for (auto last = first + 1; last != path.end(); ++last) {
        double rise = length(problem, first[-1], *last) - length(problem, first[-1], *first);
        if (last + 1 != path.end()) {
          rise += length(problem, *first, last[1]) - length(problem, *last, last[1]);
        }
        if (rise >= 0) continue;
        std::reverse(first, last + 1);
        ++turned;
      }
    }
  }
  for (std::size_t i = 1; i < path.size(); ++i) parent[path[i]] = path[i - 1];
}

// No sector should span the widest gap, where a root at the rim has no terminals.
void order_by_bearing(const Problem& problem, const std::vector<geometry::Point>& places,
                      Vertex root, std::vector<Vertex>& around, Random& random) {
  const auto bearing = [&](Vertex v) {
    return std::atan2(places[v].y - places[root].y, places[v].x - places[root].x);
  };
  std::ranges::sort(around, {},
                    [&](Vertex v) { return std::tuple(bearing(v), problem.cost(root, v), v); });
  auto first = around.begin();
  double widest = bearing(around.front()) + 2 * std::numbers::pi - bearing(around.back());
  for (auto v = around.begin() + 1; v != around.end(); ++v) {
    const double gap = bearing(*v) - bearing(v[-1]);
    if (gap > widest) std::tie(first, widest) = std::pair(v, gap);
  }
  if (widest < kWideGap) first = around.begin() + random.below(static_cast<int>(around.size()));
  std::rotate(around.begin(), first, around.end());
}

// Each terminal's turn in a random walk around the spanning tree.
std::vector<int> turns_in_walk(const Landscape& landscape, Random& random) {
  const Parents& parent = landscape.spanning_tree();
  std::vector<std::vector<Vertex>> children(parent.size());
  for (Vertex v = 1; v < std::ssize(parent); ++v) children[std::max(parent[v], kRoot)].push_back(v);
  std::vector<int> turn(landscape.contraction().whole().size(), 0);
  std::vector<Vertex> waiting{kRoot};
  for (int count = 0; !waiting.empty(); ++count) {
    const Vertex v = waiting.back();
    waiting.pop_back();
    turn[landscape.contraction().expand(v)] = count;
    random.shuffle(children[v]);
    waiting.insert(waiting.end(), children[v].begin(), children[v].end());
  }
  return turn;
}

}  // namespace

Parents sweep(const Landscape& landscape, Random& random) {
  const Problem& problem = landscape.contraction().whole();
  const std::vector<geometry::Point> places = places_of(problem);
  const std::vector<int> turn =
      places.empty() ? turns_in_walk(landscape, random) : std::vector<int>();
  int most_children = problem.size();
  for (const RulePtr& rule : problem.rules()) {
    most_children = std::min(most_children, rule->most_children());
  }
  Parents parent(problem.size(), kNoVertex);
  std::vector<std::vector<Vertex>> districts = Districts(problem, places).divide();
  for (Vertex root = 0; root < problem.roots(); ++root) {
    std::vector<Vertex>& around = districts[root];
    if (places.empty()) {
      std::ranges::sort(around, {}, [&](Vertex v) { return turn[v]; });
    } else if (!around.empty()) {
      order_by_bearing(problem, places, root, around, random);
    }
    if (random.chance(0.5)) std::ranges::reverse(around);
    for (auto begin = around.begin(); begin != around.end();) {
      auto end = begin + 1;
      Load room = problem.capacity() - problem.demand(*begin);
      while (most_children > 0 && end != around.end() && (room -= problem.demand(*end)) >= 0) ++end;
      if (most_children == 1) {
        span_string(problem, root, {begin, end}, parent);
      } else {
        span_sector(problem, root, {begin, end}, most_children, parent);
      }
      begin = end;
    }
  }
  return parent;
}

}  // namespace cmst::heuristic
