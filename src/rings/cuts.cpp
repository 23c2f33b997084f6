#include "rings/cuts.hpp"

#include <cmath>
#include <set>

#include "geometry/crossings.hpp"
#include "geometry/routes.hpp"
#include "model/sorting.hpp"

namespace cmst::rings {
namespace {

// Of one kind in one round. More would mostly say the same.
constexpr std::size_t kMostCuts = 30;

struct Violated {
  double by;
  Row row;
};

std::vector<Row> most_violated(std::vector<Violated> found, std::size_t most = kMostCuts) {
  sort_falling(found, &Violated::by);
  std::vector<Row> rows;
  for (Violated& cut : std::span(found).first(std::min(most, found.size())))
    rows.push_back(std::move(cut.row));
  return rows;
}

// Grows a set from each terminal, always by the terminal that has the most cables into it. Calls
// visit(members, demand, entries) for each, and done() after each seed's last.
template <class Visit, class Done>
void grow_sets(const Instance& instance, const Fraction& fraction, Random& random, Visit visit,
               Done done) {
  constexpr double kNoise = 0.05;
  // Only a large instance has sets of more, and those are slow to grow and make dense rows.
  constexpr std::size_t kLargestSet = 200;
  std::vector<std::vector<std::pair<Vertex, double>>> around(instance.size());
  for (const auto& [edge, use] : fraction.uses) {
    if (edge.low < instance.roots()) continue;
    around[edge.low].emplace_back(edge.high, use.cables);
    around[edge.high].emplace_back(edge.low, use.cables);
  }
  for (Vertex seed = instance.roots(); seed < instance.size(); ++seed) {
    std::vector<double> cables(instance.size(), 0);
    std::vector<char> reached(instance.size(), 0);
    std::vector<std::pair<Vertex, double>> fringe{{seed, 0}};
    reached[seed] = 1;
    std::vector<Vertex> members;
    Load demand = 0;
    double entries = 0;
    while (!fringe.empty() && members.size() < kLargestSet) {
      const auto next = std::ranges::max_element(
          fringe, {}, [&](const auto& entry) { return cables[entry.first] + entry.second; });
      const Vertex v = next->first;
      fringe.erase(next);
      members.push_back(v);
      demand += instance.demand(v);
      entries += 1 - cables[v];
      for (const auto& [u, value] : around[v]) {
        cables[u] += value;
        if (std::exchange(reached[u], 1) == 0) fringe.emplace_back(u, kNoise * random.unit());
      }
      visit(members, demand, entries);
    }
    done();
  }
}

// Rows against crossings, on the edges that are in use.
//
// Cliques: a layout has at most one of some edges of which every two cross.
// Stars: an edge leaves no room for those at a terminal that cross it, and without it the terminal
// has two edges at most. So twice the edge, and those, add up to 2 at most.
// Covers: if k cables cross although no two of them do, a layout has at most k - 1 of them.
class CrossingCuts {
 public:
  CrossingCuts(const Instance& instance, const Fraction& fraction, std::span<const Edge> edges,
               search::Effort& effort)
      : instance_(instance),
        routes_(*instance.terms().uncrossed),
        effort_(effort),
        margin_(effort.parameters.least_violation),
        counter_(routes_.nodes()),
        edges_at_(instance.size()) {
    for (const auto& [edge, use] : fraction.uses) used_.push_back({edge, use.edge});
    sort_falling(used_, &Used::value);
    for (const Used& used : used_) counter_.learn(course(used.edge));
    effort_.work += Instance::kWorkPerCrossing * 20 * static_cast<double>(used_.size());
    for (const Edge& edge : edges) {
      edges_at_[edge.low].push_back(edge);
      edges_at_[edge.high].push_back(edge);
    }
  }

  std::vector<Row> find() {
    for (int cable = 0; cable < std::ssize(used_) && found_.size() < 2 * kMostCuts; ++cable) {
      find_cliques(cable);
      find_stars(cable);
      if (counter_.is_tied(cable)) find_cover(cable);
    }
    return most_violated(std::move(found_));
  }

 private:
  struct Used {
    Edge edge;
    double value;
  };
  using Weighted = std::vector<std::pair<Edge, int>>;

  geometry::Polyline course(Edge edge) const { return routes_.polyline(edge.low, edge.high); }
  bool cross(Edge a, Edge b) {
    effort_.work += Instance::kWorkPerCrossing;
    return instance_.cross(a, b);
  }
  bool joins(Weighted& clique, Edge edge) {
    if (!std::ranges::all_of(clique, [&](const auto& held) { return cross(held.first, edge); }))
      return false;
    clique.emplace_back(edge, 1);
    return true;
  }

  void find_cliques(int first) {
    std::vector<int> rivals(counter_.rivals(first).begin(), counter_.rivals(first).end());
    std::ranges::sort(rivals);
    for (const int second : rivals) {
      if (second < first) continue;
      Weighted clique{{used_[first].edge, 1}, {used_[second].edge, 1}};
      double sum = used_[first].value + used_[second].value;
      for (const int other : rivals) {
        if (other > second && joins(clique, used_[other].edge)) sum += used_[other].value;
      }
      // A star says more than a pair.
      if (sum > 1 + margin_ && clique.size() > 2)
        found_.push_back({sum - 1, row_on_edges(instance_, std::move(clique), false, 1)});
    }
  }

  void find_stars(int cable) {
    std::map<Vertex, double> crossing_at;
    for (const int rival : counter_.rivals(cable)) {
      const auto& [edge, value] = used_[rival];
      crossing_at[edge.low] += value;
      crossing_at[edge.high] += value;
      if (rival > cable && value + used_[cable].value > 1 + margin_) {
        found_.push_back({value + used_[cable].value - 1,
                          row_on_edges(instance_, {{used_[cable].edge, 1}, {edge, 1}}, false, 1)});
      }
    }
    for (const auto& [v, sum] : crossing_at) {
      const double excess = used_[cable].value + sum / 2 - 1;
      if (v < instance_.roots() || excess <= margin_) continue;
      Weighted star{{used_[cable].edge, 2}};
      for (const Edge& edge : edges_at_[v]) {
        if (cross(used_[cable].edge, edge)) star.emplace_back(edge, 1);
      }
      found_.push_back({excess, row_on_edges(instance_, std::move(star), false, 2)});
    }
  }

  // The most used cables are laid first, and each that cannot be laid names a crossing.
  void find_cover(int cable) {
    Weighted cover;
    double excess = 1;
    for (const int other : counter_.try_to_lay(cable)) {
      cover.emplace_back(used_[other].edge, 1);
      excess += used_[other].value - 1;
    }
    const Load most = std::ssize(cover) - 1;
    if (most > 1 && excess > margin_)
      found_.push_back({excess, row_on_edges(instance_, std::move(cover), false, most)});
  }

  const Instance& instance_;
  const geometry::Routes& routes_;
  search::Effort& effort_;
  double margin_;
  /// By falling value. An edge's place here is its number in the counter.
  std::vector<Used> used_;
  geometry::CrossingCounter counter_;
  std::vector<std::vector<Edge>> edges_at_;
  std::vector<Violated> found_;
};

// The memory holds what lies between two visits to the triple, on the fraction's rings.
Row triple_row(const Instance& instance, const Fraction& fraction, std::vector<Vertex> members) {
  Row row = row_on_set(instance, Row::Kind::kTriple, std::move(members), false, 1);
  for (const auto& [ring, value] : fraction.shares) {
    std::vector<std::size_t> visits;
    for (std::size_t i = 0; i < ring->stops.size(); ++i) {
      if (row.marks[ring->stops[i]] == Row::kMember) visits.push_back(i);
    }
    // Of three visits, the two that are nearer to each other will do.
    if (visits.size() == 3 && visits[2] - visits[1] < visits[1] - visits[0])
      visits.erase(visits.begin());
    for (std::size_t k = 1; k < visits.size(); k += 2) {
      for (std::size_t i = visits[k - 1] + 1; i < visits[k]; ++i)
        row.marks[ring->stops[i]] = Row::kRemembered;
    }
  }
  return row;
}

}  // namespace

void Fraction::add(RingPtr ring, double value) {
  ring->for_each_cable([&](Vertex u, Vertex v) {
    Use& use = uses[Edge(u, v)];
    use.cables += value;
    use.edge += ring->lone() ? value / 2 : value;
  });
  shares.push_back({std::move(ring), value});
}

// The terminals of a set lie on at least as many rings as their demand needs, and each enters it.
std::vector<Row> capacity_cuts(const Instance& instance, const Fraction& fraction,
                               search::Effort& effort, Random& random) {
  constexpr double kWorkPerSet = 80;
  const search::InPhase phase(effort, search::Phase::kCapacityCuts);
  std::vector<Violated> found;
  std::set<std::vector<Vertex>> seen;
  // From one seed, the most violated set for each number of rings.
  std::map<Load, std::pair<double, std::vector<Vertex>>> best;
  const auto visit = [&](const std::vector<Vertex>& members, Load demand, double entries) {
    effort.work += kWorkPerSet;
    const Load rings = instance.rings_for(demand);
    const double lack = static_cast<double>(rings) - entries;
    if (lack > effort.parameters.least_violation && lack > best[rings].first)
      best[rings] = {lack, members};
  };
  grow_sets(instance, fraction, random, visit, [&] {
    for (auto& [rings, set] : std::exchange(best, {})) {
      Row row = row_on_set(instance, Row::Kind::kEntries, std::move(set.second), true, rings);
      if (seen.insert(row.members).second) found.push_back({set.first, std::move(row)});
    }
  });
  std::vector<Row> rows = most_violated(std::move(found));
  effort.count(search::Phase::kCapacityCuts, std::ssize(rows));
  return rows;
}

std::vector<EnteredSet> half_entered_sets(const Instance& instance, const Fraction& fraction,
                                          Random& random) {
  constexpr double kMostDeviation = 0.15;
  std::vector<EnteredSet> sets;
  EnteredSet largest = {};
  const auto visit = [&](const std::vector<Vertex>& members, Load demand, double entries) {
    const auto fewest = static_cast<double>(instance.rings_for(demand));
    if (members.size() > 2 && fewest <= 2 && std::abs(entries - fewest - 0.5) < kMostDeviation)
      largest = {members, entries};
  };
  grow_sets(instance, fraction, random, visit, [&] {
    std::ranges::sort(largest.members);
    if (!largest.members.empty() &&
        std::ranges::count(sets, largest.members, &EnteredSet::members) == 0)
      sets.push_back(largest);
    largest = {};
  });
  return sets;
}

// A root whose ring visits a terminal is open.
std::vector<Row> service_cuts(const Instance& instance, const Fraction& fraction) {
  constexpr double kMargin = 1e-3;
  if (fraction.open.empty()) return {};
  std::vector<double> served(instance.cell(instance.roots(), 0), 0);
  for (const auto& [ring, value] : fraction.shares) {
    for (const Vertex v : ring->stops) served[instance.cell(ring->root, v)] += value;
  }
  std::vector<Violated> found;
  for (Vertex root = 0; root < instance.roots(); ++root) {
    for (Vertex v = instance.roots(); v < instance.size(); ++v) {
      const double excess = served[instance.cell(root, v)] - fraction.open[root];
      if (excess > kMargin) found.push_back({excess, {Row::Kind::kServed, true, 0, root, {v}}});
    }
  }
  return most_violated(std::move(found));
}

std::vector<Row> crossing_cuts(const Instance& instance, const Fraction& fraction,
                               std::span<const Edge> edges, search::Effort& effort) {
  if (!instance.terms().uncrossed) return {};
  const search::InPhase phase(effort, search::Phase::kRuleRows);
  std::vector<Row> rows = CrossingCuts(instance, fraction, edges, effort).find();
  effort.count(search::Phase::kRuleRows, std::ssize(rows));
  return rows;
}

// The subset-row cuts of Jepsen et al. (2008): at most one ring visits two of three terminals.
std::vector<Row> triple_cuts(const Instance& instance, const Fraction& fraction, int most,
                             search::Effort& effort) {
  constexpr double kMargin = 0.05;
  // Cuts that share terminals mostly say the same.
  constexpr int kMostPerTerminal = 2;
  const search::InPhase phase(effort, search::Phase::kSubsetRowCuts);
  // For each terminal, the rings that visit it, by rising number.
  std::vector<std::vector<int>> visitors(instance.size());
  for (int i = 0; i < std::ssize(fraction.shares); ++i) {
    for (const Vertex v : fraction.shares[i].ring->stops) visitors[v].push_back(i);
  }
  struct Candidate {
    double sum;
    std::array<Vertex, 3> members;
  };
  std::vector<Candidate> candidates;
  std::vector<int> visits(fraction.shares.size(), 0);
  // Adds a terminal's visits, or takes them back, and returns what that adds to the row's sum.
  const auto count = [&](Vertex v, int step) {
    double gain = 0;
    for (const int i : visitors[v])
      gain += (visits[i] += step) % 2 == 0 ? fraction.shares[i].value : 0;
    effort.work += 2.0 * static_cast<double>(visitors[v].size());
    return gain;
  };
  for (Vertex a = instance.roots(); a < instance.size(); ++a) {
    const std::span<const Vertex> near = instance.near(a);
    const double one = count(a, 1);
    for (std::size_t second = 0; second < near.size(); ++second) {
      const double two = one + count(near[second], 1);
      for (std::size_t third = 0; third < second && two > kMargin && two < 1 - kMargin; ++third) {
        const double sum = two + count(near[third], 1);
        count(near[third], -1);
        if (sum > 1 + kMargin) candidates.push_back({sum, {a, near[second], near[third]}});
      }
      count(near[second], -1);
    }
    count(a, -1);
  }
  // Of about equal ones, those whose members lie close together need the least memory.
  sort_rising(candidates, [&](const Candidate& candidate) {
    return std::pair(-std::round(candidate.sum / kMargin),
                     instance.cost(candidate.members[0], candidate.members[1]));
  });
  std::vector<Row> rows;
  std::vector<int> cuts_at(instance.size(), 0);
  std::set<std::vector<Vertex>> seen;
  for (const auto& [sum, members] : candidates) {
    if (std::ssize(rows) >= std::min<int>(most, kMostCuts)) break;
    std::vector<Vertex> sorted(members.begin(), members.end());
    std::ranges::sort(sorted);
    const auto busy = [&](Vertex v) { return cuts_at[v] == kMostPerTerminal; };
    if (std::ranges::any_of(members, busy) || !seen.insert(sorted).second) continue;
    for (const Vertex v : members) ++cuts_at[v];
    rows.push_back(triple_row(instance, fraction, std::move(sorted)));
  }
  effort.count(search::Phase::kSubsetRowCuts, std::ssize(rows));
  return rows;
}

}  // namespace cmst::rings
