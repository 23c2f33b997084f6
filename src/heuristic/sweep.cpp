#include "heuristic/sweep.hpp"

#include <algorithm>
#include <numbers>
#include <numeric>
#include <optional>
#include <span>
#include <tuple>
#include <utility>

#include "heuristic/districts.hpp"
#include "heuristic/likely_roots.hpp"
#include "model/packing.hpp"
#include "model/sorting.hpp"

namespace cmst::heuristic {
namespace {

// A string is untangled long before so many passes over its pairs of links.
constexpr int kMostPasses = 20;
// A subtree should not reach across this angle without terminals.
constexpr double kWideGap = std::numbers::pi / 2;
// For each terminal. Another order is more likely to help than a longer search.
constexpr std::int64_t kPackingSteps = 3000;

using Sectors = std::vector<Packing::Feeder>;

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
        double rise =
            finite_cost(problem, first[-1], *last) - finite_cost(problem, first[-1], *first);
        if (last + 1 != path.end()) {
          rise += finite_cost(problem, *first, last[1]) - finite_cost(problem, *last, last[1]);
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
void order_by_course(const Bearings& bearings, Vertex root, std::vector<Vertex>& around,
                     Random& random) {
  std::vector<std::pair<std::vector<double>, Vertex>> courses;
  for (const Vertex v : around) {
    courses.emplace_back(bearings.course(root, v), v).first.push_back(bearings.distance(root, v));
  }
  std::ranges::sort(courses);
  const auto count = static_cast<int>(around.size());
  const auto angle = [&](int i) { return courses[i].first.front(); };
  int first = 0;
  double widest = angle(0) + 2 * std::numbers::pi - angle(count - 1);
  for (int i = 1; i < count; ++i) {
    const double gap = angle(i) - angle(i - 1);
    if (gap > widest) std::tie(first, widest) = std::pair(i, gap);
  }
  if (widest < kWideGap) first = random.below(count);
  for (int i = 0; i < count; ++i) around[i] = courses[(first + i) % count].second;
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

// Cuts the order around each root into sectors that keep the limits on feeders, if it can.
class SectorCutter {
 public:
  SectorCutter(const Landscape& landscape, int most_children, Random& random)
      : problem_(landscape.contraction().whole()),
        bearings_(problem_),
        limits_(limits_for_likely_roots(problem_, random)),
        alone_(most_children == 0),
        random_(random),
        home_(problem_.size(), kRoot) {
    if (!bearings_.placed()) turn_ = turns_in_walk(landscape, random);
  }

  // Each way below keeps the limits more often than the last, and heeds the places less.
  Sectors cut() {
    divide(false);
    if (std::optional<Sectors> sectors = cut_each_district()) return *sectors;
    Sectors full;
    for (Vertex root = 0; root < problem_.roots(); ++root) cut_greedily(root, full);
    if (alone_) return full;
    if (problem_.roots() > 1) {
      divide(true);
      if (std::optional<Sectors> sectors = cut_each_district()) return *sectors;
      std::vector<Vertex> all;
      for (const District& district : districts_)
        all.insert(all.end(), district.terminals.begin(), district.terminals.end());
      const Packing packing = pack(problem_, limits_, all, home_, kPackingSteps * std::ssize(all));
      if (!packing.feeders.empty()) return packing.feeders;
    }
    // That scatters each subtree, so the annealer may do better with the full sectors.
    if (random_.chance(0.5)) return full;
    const Packing packing = pack_heaviest_first(problem_, home_, kPackingSteps * problem_.size());
    return packing.feeders.empty() ? full : packing.feeders;
  }

 private:
  void divide(bool evenly) {
    districts_ = divide_among_roots(problem_, bearings_, limits_, evenly);
    for (Vertex root = 0; root < problem_.roots(); ++root) {
      std::vector<Vertex>& around = districts_[root].terminals;
      for (const Vertex v : around) home_[v] = root;
      if (!bearings_.placed()) {
        sort_rising(around, [&](Vertex v) { return turn_[v]; });
      } else if (!around.empty()) {
        order_by_course(bearings_, root, around, random_);
      }
      if (random_.chance(0.5)) std::ranges::reverse(around);
    }
  }

  // Appends full sectors. Returns whether they keep the limits.
  bool cut_greedily(Vertex root, Sectors& sectors) const {
    const auto& [around, allowed] = districts_[root];
    Load feeders = 0;
    Load total = 0;
    bool heavy_enough = true;
    for (auto next = around.begin(); next != around.end(); ++feeders) {
      const auto begin = next;
      Load load = problem_.demand(*next++);
      while (!alone_ && next != around.end() && load + problem_.demand(*next) <= limits_.loads.most)
        load += problem_.demand(*next++);
      sectors.push_back({root, {begin, next}});
      heavy_enough = heavy_enough && load >= limits_.loads.least;
      total += load;
    }
    return heavy_enough && feeders <= allowed && total <= limits_.roots[root].load;
  }

  std::optional<Sectors> cut_each_district() const {
    Sectors sectors;
    for (Vertex root = 0; root < problem_.roots(); ++root) {
      Sectors own;
      if (!cut_greedily(root, own)) {
        const auto& [around, allowed] = districts_[root];
        FeederLimits limits = limits_;
        limits.roots = {{allowed, limits_.roots[root].load}};
        own = pack(problem_, limits, around, {}, kPackingSteps * std::ssize(around)).feeders;
        if (own.empty() || alone_) return std::nullopt;
      }
      for (Packing::Feeder& sector : own) sectors.push_back({root, std::move(sector.terminals)});
    }
    return sectors;
  }

  const Problem& problem_;
  Bearings bearings_;
  FeederLimits limits_;
  // Whether each terminal needs a feeder of its own.
  bool alone_;
  Random& random_;
  std::vector<int> turn_;
  // Their terminals are in order around the root.
  std::vector<District> districts_;
  std::vector<Vertex> home_;
};

}  // namespace

Parents sweep(const Landscape& landscape, Random& random) {
  const Problem& problem = landscape.contraction().whole();
  int most_children = problem.size();
  for (const RulePtr& rule : problem.rules()) {
    most_children = std::min(most_children, rule->most_children());
  }
  Parents parent(problem.size(), kNoVertex);
  for (const auto& [root, terminals] : SectorCutter(landscape, most_children, random).cut()) {
    if (most_children == 1) {
      span_string(problem, root, terminals, parent);
    } else {
      span_sector(problem, root, terminals, most_children, parent);
    }
  }
  return parent;
}

}  // namespace cmst::heuristic
