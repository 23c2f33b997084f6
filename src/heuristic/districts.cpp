#include "heuristic/districts.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>
#include <numeric>
#include <queue>
#include <utility>

#include "model/sorting.hpp"

namespace cmst::heuristic {
namespace {

// A terminal chooses among its nearest roots: at least so many, and more while the pairs of a
// terminal and a root are this few. The routes to the first few are found, and not the others.
constexpr int kLeastChoices = 6;
constexpr int kFewPairs = 50'000;
constexpr int kRoutedChoices = 3;
// With equal demands one shift for each terminal is enough. With others, shifts may go in circles.
constexpr int kShiftsPerTerminal = 2;

using Offer = std::pair<double, Vertex>;
using Offers = std::priority_queue<Offer, std::vector<Offer>, std::greater<>>;

// The transportation problem from terminals to roots, by successive shortest paths.
class Transport {
 public:
  // Each terminal begins at the nearest of these roots.
  Transport(const Problem& problem, const Bearings& bearings, const std::vector<Vertex>& roots)
      : home(problem.size(), kNoVertex),
        load(problem.roots(), 0),
        problem_(problem),
        ways_(problem.size()),
        handicap_(problem.roots(), 0),
        moves_(problem.roots()) {
    const auto choices =
        std::min<std::size_t>(roots.size(), std::max(kLeastChoices, kFewPairs / problem.size()));
    std::vector<Offer> all;
    for (Vertex v = problem.roots(); v < problem.size(); ++v) {
      all.clear();
      for (const Vertex root : roots) all.emplace_back(bearings.distance(root, v), root);
      std::partial_sort(all.begin(), all.begin() + choices, all.end());
      std::vector<Offer>& ways = ways_[v];
      ways.assign(all.begin(), all.begin() + choices);
      double detour = 0;
      for (int i = 0; i < std::ssize(ways); ++i) {
        auto& [way, root] = ways[i];
        if (i < kRoutedChoices) detour = bearings.way(root, v) - way;
        way += detour;
      }
      settle(v, std::ranges::min(ways).second);
    }
  }

  void keep_within(const std::vector<Load>& room) {
    int shifts = kShiftsPerTerminal * problem_.terminals();
    for (bool moved = true; std::exchange(moved, false);) {
      for (Vertex root = 0; root < problem_.roots(); ++root) {
        while (load[root] > room[root] && --shifts >= 0 && shift(root, room)) moved = true;
      }
    }
  }

  std::vector<Vertex> home;
  std::vector<Load> load;

 private:
  void settle(Vertex v, Vertex root) {
    if (home[v] != kNoVertex) load[home[v]] -= problem_.demand(v);
    load[home[v] = root] += problem_.demand(v);
    const double own = std::ranges::find(ways_[v], root, &Offer::second)->first;
    for (const auto& [way, other] : ways_[v]) {
      if (other != root) moves_[root][other].emplace(way - own, v);
    }
  }

  // Dijkstra's method finds the cheapest chain of moves that ends at a root with room. The roots on
  // the way get handicaps under which those moves cost nothing. False if there is no chain.
  bool shift(Vertex from, const std::vector<Load>& room) {
    struct Reach {
      double cost;
      Vertex moved;
    };
    std::map<Vertex, Reach> reached{{from, {0, kNoVertex}}};
    Offers waiting;
    for (waiting.emplace(0, from); !waiting.empty();) {
      const auto [cost, root] = waiting.top();
      waiting.pop();
      if (cost > reached[root].cost) continue;
      if (root != from && load[root] + problem_.demand(reached[root].moved) <= room[root]) {
        for (const auto& [other, reach] : reached)
          handicap_[other] += std::max(0.0, cost - reach.cost);
        for (Vertex to = root; to != from;) {
          const Vertex v = reached[to].moved;
          settle(v, std::exchange(to, home[v]));
        }
        return true;
      }
      for (auto& [other, offers] : moves_[root]) {
        while (!offers.empty() && home[offers.top().second] != root) offers.pop();
        if (offers.empty()) continue;
        const auto [loss, v] = offers.top();
        const Reach next{cost + std::max(0.0, loss + handicap_[other] - handicap_[root]), v};
        const auto [known, is_new] = reached.try_emplace(other, next);
        if (!is_new && next.cost >= known->second.cost) continue;
        known->second = next;
        waiting.emplace(next.cost, other);
      }
    }
    return false;
  }

  const Problem& problem_;
  // By terminal: the roots that it may go to.
  std::vector<std::vector<Offer>> ways_;
  std::vector<double> handicap_;
  // By root and other root: what its terminals, and some that it no longer has, lose by the move.
  std::vector<std::map<Vertex, Offers>> moves_;
};

// Where the roots vie for feeders or for being open, each gets its own. One feeder after another
// goes to the root that lacks most for the demand nearest to it, unless the rest could then not
// serve all.
void allot_feeders(FeederLimits& limits, std::vector<Load> lack, Load demand) {
  FeederLimits left = limits;
  std::vector<Vertex> roots(lack.size());
  std::iota(roots.begin(), roots.end(), 0);
  for (const Vertex root : roots) lack[root] = std::min(lack[root], limits.room_at(root));
  for (FeederLimits::Root& root : limits.roots) root.feeders = 0;
  const auto give_to = [&](Vertex root) {
    const Load load = left.heaviest_at(root);
    if (load < 0) return false;
    FeederLimits after = left;
    after.take(root, load);
    if (after.room() + load < demand) return false;
    left = std::move(after);
    demand = std::max<Load>(0, demand - load);
    lack[root] = std::max(-kMaxSum, lack[root] - limits.loads.most);
    ++limits.roots[root].feeders;
    return true;
  };
  do {
    sort_falling(roots, [&](Vertex root) { return lack[root]; });
  } while (std::ranges::any_of(roots, give_to));
}

std::vector<Vertex> roots_in_use(const FeederLimits& limits) {
  std::vector<Vertex> roots;
  for (Vertex root = 0; root < std::ssize(limits.roots); ++root) {
    if (limits.heaviest_at(root) >= 0) roots.push_back(root);
  }
  return roots.empty() ? std::vector{kRoot} : roots;
}

}  // namespace

std::vector<District> divide_among_roots(const Problem& problem, const Bearings& bearings,
                                         FeederLimits limits, bool evenly) {
  const Load demand = problem.total_demand();
  if (evenly) limits.feeders = std::max<Load>(1, limits.fewest(demand));
  if (limits.feeders < problem.terminals() || limits.openings < problem.roots())
    allot_feeders(limits, Transport(problem, bearings, roots_in_use(limits)).load, demand);

  const double part =
      evenly ? static_cast<double>(demand) / static_cast<double>(std::max<Load>(1, limits.room()))
             : 1;
  const Load heaviest = std::ranges::max(problem.demands());
  std::vector<Load> room;
  for (Vertex root = 0; root < problem.roots(); ++root) {
    const Load most = limits.room_at(root);
    const auto share = static_cast<Load>(std::ceil(part * static_cast<double>(most)));
    room.push_back(std::min(most, share + heaviest / 2));
  }
  Transport transport(problem, bearings, roots_in_use(limits));
  transport.keep_within(room);

  std::vector<District> districts;
  for (const FeederLimits::Root& root : limits.roots) districts.push_back({{}, root.feeders});
  for (Vertex v = problem.roots(); v < problem.size(); ++v)
    districts[transport.home[v]].terminals.push_back(v);
  return districts;
}

}  // namespace cmst::heuristic
