#include "lp/primal/ascent_dive.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "heuristic/annealer.hpp"
#include "heuristic/esau_williams.hpp"
#include "lp/ascent/ascent.hpp"
#include "model/sorting.hpp"

namespace cmst::lp {
namespace {

// A turn takes so many steps to settle, and then so many in which it counts the subtrees.
constexpr int kSettlingSteps = 50;
constexpr int kCountedSteps = 50;
// It then keeps subtrees with this part of the terminals that are left.
constexpr double kKeptPerTurn = 0.2;
// The farthest subtree counts as if this part of the steps more had found it. Terminals that are
// left over cost less near the root.
constexpr double kFarFirst = 0.3;
// The method of Esau and Williams joins this last part of the terminals.
constexpr double kLeftOver = 0.15;
// Each terminal that is left has arcs to so many of the others.
constexpr int kArcsLeft = 6;
// The run of annealing: its moves for each terminal, and its heat.
constexpr int kRepairMoves = 150;
constexpr double kRepairHeat = 0.4;
// As in PlainGuide.
constexpr double kWorkPerRepairMove = 2500;
constexpr double kWorkPerRepairMoveAndSize = 500;
constexpr int kRepairMovesPerSync = 32;

struct Sighting {
  Column subtree;
  double score = 0;
};

// The subtrees of some steps that repeat no terminal and fit, the most promising first.
std::vector<Sighting> count_subtrees(const Network& network, Ascent& ascent, Effort& effort) {
  std::map<std::vector<Vertex>, Sighting> by_set;
  std::vector<double> visits(network.size(), 0.0);
  for (int i = 0; i < kCountedSteps && effort.carry_on(); ++i) {
    for (Column& subtree : ascent.next_subtrees()) {
      std::vector<Vertex> set = terminals_of(subtree);
      Load demand = 0;
      for (const Vertex v : set) {
        visits[v] += 1.0 / kCountedSteps;
        demand += network.demand(v);
      }
      std::ranges::sort(set);
      if (demand > network.capacity() || std::ranges::adjacent_find(set) != set.end()) continue;
      Sighting& sighting = by_set[set];
      sighting = {std::move(subtree), sighting.score + 1.0 / kCountedSteps};
    }
  }
  const auto feeder = [&](const Sighting& sighting) {
    return static_cast<double>(network.problem().cost(kRoot, sighting.subtree.front().head));
  };
  double farthest = 1;
  for (const auto& [set, sighting] : by_set) farthest = std::max(farthest, feeder(sighting));
  std::vector<Sighting> sightings;
  for (auto& [set, sighting] : by_set) {
    // Where prizes are still too high, many subtrees are found at once.
    double crowding = 0;
    for (const Vertex v : set) crowding += visits[v] / static_cast<double>(set.size());
    sighting.score /= std::max(1.0, crowding);
    sighting.score += kFarFirst * feeder(sighting) / farthest;
    sightings.push_back(std::move(sighting));
  }
  sort_falling(sightings, &Sighting::score);
  return sightings;
}

// Drops the arcs and cuts of the terminals that are kept, and adds near arcs among the others. The
// index hides the kept ones.
void leave_out(const Network& network, const std::vector<char>& kept, const NearestIndex& left,
               Multipliers& multipliers) {
  const auto is_kept = [&](Vertex v) { return kept[v] != 0; };
  std::erase_if(multipliers.arcs,
                [&](auto arc) { return is_kept(arc.first) || is_kept(arc.second); });
  std::erase_if(multipliers.cuts, [&](const Multipliers::Cut& cut) {
    return cut.dual == 0 || std::ranges::any_of(cut.set, is_kept);
  });
  std::vector<std::pair<Vertex, Vertex>> near;
  for (Vertex u = 1; u < network.size(); ++u) {
    if (is_kept(u)) continue;
    for (const Vertex v : left.nearest(u, kArcsLeft)) {
      if (network.usable(u, v)) near.emplace_back(u, v);
    }
  }
  list_arcs(multipliers, near);
}

// The links between terminals of the subtrees that the dive keeps.
std::vector<Link> dive_for_links(const Network& network, Effort& effort, Random& random,
                                 Multipliers multipliers) {
  const InPhase phase(effort, Phase::kAscent);
  std::vector<Link> links;
  std::vector<char> kept(network.size(), 0);
  NearestIndex index = network.nearest();
  for (int left = network.terminals(); left > kLeftOver * network.terminals();) {
    Ascent ascent(network, effort, random, std::move(multipliers), Tables::kLocallyCanonical);
    for (int i = 0; i < kSettlingSteps && effort.carry_on(); ++i) ascent.step();
    const int before = left;
    for (const auto& [subtree, score] : count_subtrees(network, ascent, effort)) {
      if (before - left >= kKeptPerTurn * before) break;
      if (std::ranges::any_of(subtree, [&](const Step& s) { return kept[s.head] != 0; })) continue;
      for (const Step& step : subtree) {
        kept[step.head] = 1;
        index.set_weight(step.head, NearestIndex::kFar);
        if (step.tail != kRoot) links.push_back({step.tail, step.head});
        --left;
      }
    }
    // With few real subtrees among the q-arbs, the turns would be too many.
    if (2 * (before - left) < kKeptPerTurn * before) break;
    multipliers = ascent.multipliers();
    leave_out(network, kept, index, multipliers);
  }
  return links;
}

}  // namespace

void dive_from_ascent(const Network& network, const heuristic::Landscape& landscape, Effort& effort,
                      Random& random, Multipliers multipliers) {
  const std::vector<Link> links = dive_for_links(network, effort, random, std::move(multipliers));
  if (!effort.carry_on()) return;

  const InPhase phase(effort, Phase::kAnnealing);
  heuristic::Annealer annealer(landscape, random.next(), nullptr);
  annealer.start(heuristic::esau_williams(landscape, links),
                 std::int64_t{kRepairMoves} * network.terminals(), kRepairHeat);
  const double move_work = kWorkPerRepairMove + kWorkPerRepairMoveAndSize * network.subtree_size();
  while (annealer.running() && effort.carry_on()) {
    annealer.advance(kRepairMovesPerSync);
    effort.work += kRepairMovesPerSync * move_work;
  }
  if (annealer.best().cost >= effort.host->best_cost()) return;
  effort.host->offer(annealer.best().parent, "dive");
  effort.count(Phase::kAnnealing, 1);
}

}  // namespace cmst::lp
