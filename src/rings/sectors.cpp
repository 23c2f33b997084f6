// Each terminal goes to its nearest root, and each ring takes the terminals within an angle of less
// than a half turn. Those regions are convex and do not overlap, so straight cables of different
// rings do not cross. Nor does a ring cross itself if it takes its terminals by their direction, or
// if no reversal of a stretch makes it shorter.

#include "rings/sectors.hpp"

#include <cmath>
#include <numbers>

#include "geometry/routes.hpp"
#include "model/sorting.hpp"

namespace cmst::rings {
namespace {

// The reversals take time with the cube of the stops, so a longer ring stays as it is.
constexpr std::size_t kMostReversedStops = 300;

void reverse_stretches(const Instance& instance, Ring& ring) {
  std::vector<Vertex>& stops = ring.stops;
  // Rounded costs would miss the crossings in a narrow sector. A gain within the noise does not
  // count.
  constexpr double kShorter = 1 - 1e-14;
  const auto cost = [&](Vertex u, Vertex v) {
    return instance.cost(u, v) == kNoEdge ? HUGE_VAL : instance.terms().uncrossed->length(u, v);
  };
  for (bool again = stops.size() <= kMostReversedStops; again;) {
    again = false;
    for (auto first = stops.begin(); first != stops.end(); ++first) {
      const Vertex before = first == stops.begin() ? ring.root : first[-1];
      for (auto last = first + 1; last != stops.end(); ++last) {
        const Vertex after = last + 1 == stops.end() ? ring.root : last[1];
        if (cost(before, *last) + cost(*first, after) >=
            kShorter * (cost(before, *first) + cost(*last, after)))
          continue;
        std::reverse(first, last + 1);
        again = true;
      }
    }
  }
}

}  // namespace

std::vector<Ring> sector_rings(const Instance& instance) {
  constexpr double kHalfTurn = std::numbers::pi;
  const std::vector<geometry::Point>& at = instance.terms().uncrossed->sites();
  std::vector<std::vector<Vertex>> served(instance.roots());
  std::vector<double> angle(instance.size());
  for (Vertex v = instance.roots(); v < instance.size(); ++v) {
    const Vertex root = instance.nearest_root(v);
    served[root].push_back(v);
    angle[v] = std::atan2(at[v].y - at[root].y, at[v].x - at[root].x);
  }
  const auto turn = [&](Vertex from, Vertex to) {
    return angle[to] - angle[from] + (angle[to] < angle[from] ? 2 * kHalfTurn : 0);
  };
  std::vector<Ring> rings;
  for (Vertex root = 0; root < instance.roots(); ++root) {
    std::vector<Vertex>& terminals = served[root];
    if (terminals.empty()) continue;
    sort_rising(terminals, [&](Vertex v) { return std::pair(angle[v], instance.cost(root, v)); });
    // The sweep begins behind the widest gap.
    auto start = terminals.begin();
    double widest = turn(terminals.back(), terminals.front());
    for (auto v = terminals.begin() + 1; v != terminals.end(); ++v) {
      if (turn(v[-1], *v) > widest) std::tie(widest, start) = std::pair(turn(v[-1], *v), v);
    }
    std::rotate(terminals.begin(), start, terminals.end());
    Load load = 0;
    for (const Vertex v : terminals) {
      load += instance.demand(v);
      if (v == terminals.front() || load > instance.terms().most_load ||
          turn(rings.back().stops.front(), v) >= kHalfTurn) {
        rings.push_back({root, {}});
        load = instance.demand(v);
      }
      rings.back().stops.push_back(v);
    }
  }
  for (Ring& ring : rings) reverse_stretches(instance, ring);
  return rings;
}

}  // namespace cmst::rings
