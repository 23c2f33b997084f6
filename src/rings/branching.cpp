#include "rings/branching.hpp"

#include <cmath>

#include "model/sorting.hpp"
#include "rings/bundles.hpp"

namespace cmst::rings {
namespace {

constexpr double kLeastFraction = 0.01;
// Bundles of more weight are the only candidates, since a few pivots underrate them.
constexpr double kDecisiveWeight = 0.1;

bool is_fractional(double value) { return std::abs(value - std::round(value)) > kLeastFraction; }

Row forbidding(const Instance& instance, const std::vector<Edge>& edges) {
  std::vector<std::pair<Edge, int>> weighted;
  weighted.reserve(edges.size());
  for (const Edge& edge : edges) weighted.emplace_back(edge, 1);
  return row_on_edges(instance, std::move(weighted), false, 0);
}

// Whether a root is open, and how many rings there are, in all and at each root.
void add_counts(const Instance& instance, const Fraction& fraction, std::vector<Row>& rows) {
  for (Vertex root = 0; root < std::ssize(fraction.open); ++root) {
    if (fraction.open[root] < 1 && is_fractional(fraction.open[root]))
      rows.push_back({Row::Kind::kOpen, false, 0, root});
  }
  std::map<Vertex, double> rings;
  for (const auto& [ring, value] : fraction.shares) {
    rings[kNoVertex] += value;
    if (instance.roots() > 1) rings[ring->root] += value;
  }
  for (const auto& [root, count] : rings) {
    if (is_fractional(count))
      rows.push_back({Row::Kind::kRings, false, static_cast<Load>(count), root});
  }
}

// Those that are nearest to half used, and the longer the better.
void add_edges(const Instance& instance, const Fraction& fraction, int count,
               std::vector<Row>& rows) {
  std::vector<std::pair<Edge, double>> edges;
  for (const auto& [edge, use] : fraction.uses) {
    if (use.edge > 1 || !is_fractional(use.edge)) continue;
    const auto cost = static_cast<double>(instance.cost(edge.low, edge.high));
    edges.emplace_back(edge, std::min(use.edge, 1 - use.edge) * std::sqrt(1 + cost));
  }
  sort_falling(edges, &std::pair<Edge, double>::second);
  for (int i = 0; i < count && i < std::ssize(edges); ++i)
    rows.push_back(forbidding(instance, {edges[i].first}));
}

void add_sets(const Instance& instance, const Fraction& fraction, int count, Random& random,
              std::vector<Row>& rows) {
  std::vector<EnteredSet> sets = half_entered_sets(instance, fraction, random);
  random.shuffle(sets);
  for (int i = 0; i < count && i < std::ssize(sets); ++i) {
    rows.push_back(row_on_set(instance, Row::Kind::kEntries, std::move(sets[i].members), false,
                              static_cast<Load>(sets[i].entries)));
  }
}

bool same_sum(const Row& a, const Row& b) {
  return a.kind == b.kind && a.root == b.root && a.members == b.members && a.edges == b.edges;
}

// An edge on which there is no decision, if possible one that the LP uses. Branching on these makes
// the search exact whatever the LP does.
std::optional<Edge> undecided_edge(const Relaxation& relaxation,
                                   std::span<const RowPtr> decisions) {
  std::optional<Edge> unused;
  for (const Edge& edge : relaxation.edges()) {
    const auto decides = [edge](const RowPtr& row) {
      return row->edges.size() == 1 && row->edges[0].first == edge;
    };
    if (std::ranges::any_of(decisions, decides)) continue;
    if (relaxation.fraction().uses.contains(edge)) return edge;
    if (!unused) unused = edge;
  }
  return unused;
}

}  // namespace

std::optional<Split> choose_split(const Instance& instance, Relaxation& relaxation,
                                  std::span<const RowPtr> decisions, int candidates,
                                  search::Effort& effort, Random& random) {
  const search::InPhase phase(effort, search::Phase::kBranching);
  const Fraction& fraction = relaxation.fraction();
  const double value = std::isfinite(relaxation.value()) ? relaxation.value() : 0;
  std::vector<Row> rows;
  add_counts(instance, fraction, rows);
  add_edges(instance, fraction, candidates, rows);
  if (!rows.empty()) add_sets(instance, fraction, candidates, random, rows);
  // What stands in for a bundle's "at least" in its trial: that the edges which it crosses are
  // unused.
  std::vector<std::pair<Row, Row>> stand_ins;
  auto bundles = crossed_bundles(instance, fraction, relaxation.edges(), candidates, effort);
  if (!bundles.empty() && bundles[0].weight > kDecisiveWeight) rows.clear();
  stand_ins.reserve(bundles.size());
  for (const Bundles& pair : bundles) {
    stand_ins.emplace_back(rows.emplace_back(forbidding(instance, pair.first)),
                           forbidding(instance, pair.second));
  }
  // A solver in trouble may break a decision, and so ask for it again.
  std::erase_if(rows, [&](const Row& row) {
    return std::ranges::any_of(decisions, [&](const RowPtr& made) {
      return same_sum(*made, row) &&
             (made->at_least ? made->limit > row.limit : made->limit <= row.limit);
    });
  });
  if (rows.empty()) {
    const std::optional<Edge> edge = undecided_edge(relaxation, decisions);
    if (!edge) return std::nullopt;
    return Split{forbidding(instance, {*edge}), {value, value}};
  }

  std::vector<RowPtr> trials;
  for (const Row& row : rows) {
    trials.push_back(std::make_shared<const Row>(row));
    const auto stand_in = std::ranges::find_if(
        stand_ins, [&](const auto& pair) { return same_sum(pair.first, row); });
    trials.push_back(std::make_shared<const Row>(stand_in == stand_ins.end() ? row.opposite()
                                                                             : stand_in->second));
  }
  const std::vector<double> values = relaxation.probe(trials, effort.parameters.candidate_pivots);
  effort.count(search::Phase::kBranching, std::ssize(rows));
  const double gap = std::max(1.0, relaxation.target() - value);
  const auto rise = [&](std::size_t trial) {
    constexpr double kLeastRise = 1e-3;
    return std::clamp(values[trial] - value, kLeastRise * gap, gap);
  };
  std::size_t best = 0;
  for (std::size_t i = 2; i < values.size(); i += 2) {
    if (rise(i) * rise(i + 1) > rise(best) * rise(best + 1)) best = i;
  }
  return Split{std::move(rows[best / 2]), {value + rise(best), value + rise(best + 1)}};
}

std::vector<Ring> rings_along(const Instance& instance, std::span<const Edge> edges) {
  std::vector<std::vector<Vertex>> around(instance.size());
  for (const auto [u, v] : edges) {
    around[u].push_back(v);
    around[v].push_back(u);
  }
  std::vector<Ring> rings;
  std::vector<char> seen(instance.size(), 0);
  for (Vertex root = 0; root < instance.roots(); ++root) {
    for (Vertex v : around[root]) {
      if (seen[v] != 0) continue;
      Ring& ring = rings.emplace_back(Ring{root, {}});
      for (Vertex before = root; v != root;) {
        const bool lone = before == root && around[v].size() == 1;
        if (v < instance.roots() || (around[v].size() != 2 && !lone)) return {};
        seen[v] = 1;
        ring.stops.push_back(v);
        before = std::exchange(v, around[v][0] == before ? around[v].back() : around[v][0]);
      }
    }
  }
  return std::ranges::count(seen, 1) == instance.terminals() ? rings : std::vector<Ring>();
}

}  // namespace cmst::rings
