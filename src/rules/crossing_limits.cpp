// Two families of rows keep crossings out of the LP.
//
// Cliques. Two links clash if they cross, enter the same terminal, or are each other's reverse. A
// tree has at most one of two links that clash, and so at most one of a set in which every two do.
//
// Covers. If k cables cross although no two of them do, a tree has at most k - 1 of them: more
// cables never remove a crossing. A tree has each cable in one direction at most, so the row counts
// both. It may instead count all links into one terminal that complete the crossing with the other
// k - 1 cables, since a tree has only one link into a terminal.

#include "rules/crossing_limits.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "geometry/contact.hpp"
#include "geometry/crossings.hpp"
#include "model/sorting.hpp"

namespace cmst::rules {
namespace {

class CrossingSeparator {
 public:
  CrossingSeparator(const geometry::Routes& routes, const Problem& problem,
                    std::span<const Use> uses, double margin, std::vector<Limit>& limits)
      : routes_(routes),
        problem_(problem),
        margin_(margin),
        limits_(limits),
        uses_(uses.begin(), uses.end()),
        counter_(routes.nodes()),
        uses_into_(problem.size()) {
    sort_falling(uses_, &Use::value);
    for (const Use& use : uses_)
      uses_into_[use.link.child].push_back(counter_.learn(course(use.link)));
  }

  // Grows a clique from each pair of links that cross, by the most used links first.
  void find_cliques() {
    std::set<std::pair<Link, Link>> covered;
    for (int first = 0; first < std::ssize(uses_); ++first) {
      if (counter_.rivals(first).empty()) continue;
      const Link link = uses_[first].link;
      std::set<int> near(counter_.rivals(first).begin(), counter_.rivals(first).end());
      for (const Vertex end : {link.parent, link.child})
        near.insert(uses_into_[end].begin(), uses_into_[end].end());
      for (const int second : near) {
        if (covered.contains({link, uses_[second].link}) || !cross(link, uses_[second].link))
          continue;
        std::vector<Link> clique{link, uses_[second].link};
        double sum = uses_[first].value + uses_[second].value;
        for (const int other : near)
          sum += joins(clique, uses_[other].link) ? uses_[other].value : 0;
        if (sum <= 1 + margin_) continue;
        for (const Link& a : clique) {
          for (const Link& b : clique) covered.emplace(a, b);
        }
        widen(clique);
        limits_.push_back({std::move(clique), 1});
      }
    }
  }

  // Lays the most used links first. Each that cannot be laid gives a crossing, and a whole tree
  // that has one gives at least one, which is a cover or else was a clique's.
  void find_covers() {
    for (int next = 0; next < std::ssize(uses_); ++next) {
      if (!counter_.is_tied(next)) continue;
      std::vector<Link> links;
      for (const int use : counter_.try_to_lay(next)) links.push_back(uses_[use].link);
      if (links.size() > 2) add_cover(links);
    }
  }

 private:
  geometry::Polyline course(Link link) const { return routes_.polyline(link.parent, link.child); }
  bool cross(Link a, Link b) const { return geometry::contact(course(a), course(b)).cross; }
  bool clash(Link a, Link b) const {
    return a.child == b.child || (a.child == b.parent && a.parent == b.child) || cross(a, b);
  }
  bool joins(std::vector<Link>& clique, Link link) const {
    if (!std::ranges::all_of(clique, [&](Link held) { return held != link && clash(held, link); }))
      return false;
    clique.push_back(link);
    return true;
  }

  // Adds what else clashes with all, among the links into the clique's own ends; the shortest
  // first.
  void widen(std::vector<Link>& clique) const {
    std::set<Vertex> ends;
    for (const Link& link : clique) ends.insert({link.parent, link.child});
    std::vector<std::pair<Cost, Link>> others;
    for (const Vertex child : ends) {
      if (problem_.is_root(child)) continue;
      problem_.for_each_edge(child, [&](Vertex parent, Cost cost) {
        others.emplace_back(cost, Link{parent, child});
      });
    }
    std::sort(others.begin(), others.end());
    for (const auto& [cost, link] : others) joins(clique, link);
  }

  double value_of(const std::vector<Link>& links) const {
    double sum = 0;
    for (const Link& link : links) {
      for (const int use : uses_into_[link.child])
        sum += uses_[use].link == link ? uses_[use].value : 0;
    }
    return sum;
  }

  std::vector<Link> both_directions(const std::vector<Link>& links) const {
    std::vector<Link> both = links;
    for (const auto [parent, child] : links) {
      if (!problem_.is_root(parent)) both.push_back({child, parent});
    }
    return both;
  }

  // The links from these parents into `child` that make a crossing with the rest, which has none.
  std::vector<Link> completions(const std::vector<Link>& rest, Vertex child,
                                const std::vector<Vertex>& parents) const {
    std::vector<Link> found;
    for (const Vertex parent : parents) {
      geometry::CrossingCounter few({&routes_.nodes()[child], 1});
      for (const Link& link : rest) few.lay(few.learn(course(link)));
      few.lay(few.learn(course({parent, child})));
      if (few.crossings() > 0) found.push_back({parent, child});
    }
    return found;
  }

  // Takes the most violated form of the row.
  void add_cover(const std::vector<Link>& crossing) {
    std::vector<Link> row = both_directions(crossing);
    double most = value_of(row);
    std::vector<Link> best_rest;
    Vertex best_child = kNoVertex;
    for (const Link& link : crossing) {
      std::vector<Link> rest = crossing;
      std::erase(rest, link);
      std::vector<Vertex> parents;
      for (const int use : uses_into_[link.child]) parents.push_back(uses_[use].link.parent);
      const double value =
          value_of(both_directions(rest)) + value_of(completions(rest, link.child, parents));
      if (value < most) continue;
      most = value;
      best_rest = std::move(rest);
      best_child = link.child;
    }
    const auto limit = static_cast<Load>(crossing.size()) - 1;
    if (most <= static_cast<double>(limit) + margin_) return;
    if (best_child != kNoVertex) {
      std::vector<Vertex> parents;
      problem_.for_each_edge(best_child, [&](Vertex parent, Cost) { parents.push_back(parent); });
      row = both_directions(best_rest);
      for (const Link& link : completions(best_rest, best_child, parents)) row.push_back(link);
    }
    limits_.push_back({std::move(row), limit});
  }

  const geometry::Routes& routes_;
  const Problem& problem_;
  double margin_;
  std::vector<Limit>& limits_;
  /// By falling value. A use's place here is its number in the counter.
  std::vector<Use> uses_;
  geometry::CrossingCounter counter_;
  std::vector<std::vector<int>> uses_into_;
};

}  // namespace

void find_crossing_limits(const geometry::Routes& routes, const Problem& problem,
                          std::span<const Use> uses, double margin, std::vector<Limit>& limits) {
  CrossingSeparator separator(routes, problem, uses, margin, limits);
  separator.find_cliques();
  separator.find_covers();
}

}  // namespace cmst::rules
