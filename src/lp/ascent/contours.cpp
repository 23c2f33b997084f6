#include "lp/ascent/contours.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>
#include <tuple>

#include "model/sorting.hpp"

namespace cmst::lp {
namespace {

// The edges to so many neighbours are listed at first.
constexpr int kContourNeighbours = 4;
// Heights are whole multiples of one part in so many of a cost's unit, where sums allow it.
constexpr Cost kFinestScale = 1024;
// An arc with a smaller part in the running mean carries nothing.
constexpr double kLeastMean = 1e-3;
// As in the Ascent: the steps in a round, the newest arborescence's weight in the mean, the part of
// the way to each trial that the heights move, and what a round leaves of the step.
constexpr int kContourSteps = 100;
constexpr double kNewestTree = 0.1;
constexpr double kHeightPull = 0.3;
constexpr double kContourCooling = 0.9;
constexpr int kContourStallRounds = 3;
// The first step is this part of a short edge. If all contours lack one arc, the highest terminal
// rises by so many steps.
constexpr double kFirstRise = 0.5;
constexpr double kSpacing = 10;
// The flows of the last step are a good start, so a few sweeps do. They settle sooner if each arc
// goes beyond levelling its ends.
constexpr int kSweeps = 4;
constexpr double kOvershoot = 1.5;
// An ascent that starts this close to its best needs shorter steps.
constexpr double kStepAfterContours = 0.2;
// See Effort.
constexpr double kWorkPerListedArc = 35;
constexpr double kWorkPerHeight = 150;
constexpr double kWorkPerArcInProof = 20;
constexpr int kTerminalsPerSync = 256;

// The sum of the duals of an arborescence's sets that hold one vertex, or two.
//
// The vertices are laid in a line in which each set is a range. No union's dual is negative, so two
// vertices share as much as the two neighbours between them that share least.
class SharedDuals {
 public:
  SharedDuals(const Arborescence& arborescence, int vertices)
      : sum_(arborescence.sets(), 0), place_(arborescence.sets(), 0) {
    constexpr int kNone = Arborescence::kNone;
    std::vector<int> size(arborescence.sets(), 0);
    std::fill_n(size.begin(), vertices, 1);
    for (int set = 0; set < arborescence.sets(); ++set) {
      if (arborescence.outer(set) != kNone) size[arborescence.outer(set)] += size[set];
    }
    least_.emplace_back(vertices, 0);
    std::vector<int> taken(arborescence.sets(), 0);
    for (int set = arborescence.sets() - 1, outside = 0; set >= 0; --set) {
      const int outer = arborescence.outer(set);
      int& next = outer == kNone ? outside : taken[outer];
      sum_[set] = arborescence.dual(set) + (outer == kNone ? 0 : sum_[outer]);
      place_[set] = next + (outer == kNone ? 0 : place_[outer]);
      if (next > 0 && outer != kNone) least_[0][place_[set]] = sum_[outer];
      next += size[set];
    }
    for (int half = 1; 2 * half <= vertices; half *= 2) {
      std::vector<Cost> line = least_.back();
      for (int i = 0; i + half < vertices; ++i) line[i] = std::min(line[i], line[i + half]);
      least_.push_back(std::move(line));
    }
  }

  Cost of(Vertex v) const { return sum_[v]; }
  Cost of(Vertex u, Vertex v) const {
    const auto [low, high] = std::minmax(place_[u], place_[v]);
    const int power = std::bit_width(static_cast<unsigned>(high - low) / 2);
    return std::min(least_[power][low + 1], least_[power][high + 1 - (1 << power)]);
  }

 private:
  std::vector<Cost> sum_;
  std::vector<int> place_;
  /// By p and place: the least that any of the 2^p vertices from there on shares with the one
  /// before.
  std::vector<std::vector<Cost>> least_;
};

}  // namespace

Contours::Contours(const Problem& problem, const Parents& spanning_tree, Effort& effort)
    : problem_(problem),
      effort_(effort),
      nearest_(problem),
      scale_(std::clamp(Problem::max_edge_cost(problem.size()) / (problem.dearest_edge() + 1),
                        Cost{1}, kFinestScale)),
      height_(problem.size(), 0.0),
      order_(problem.terminals()),
      far_rank_(problem.size(), 0) {
  std::vector<std::pair<Vertex, Vertex>> arcs;
  std::vector<Cost> edges;
  for (Vertex v = 1; v < problem.size(); ++v) {
    std::vector<Vertex> near = nearest_.nearest(v, kContourNeighbours);
    if (!near.empty()) edges.push_back(problem.cost(v, near.back()));
    near.push_back(spanning_tree[v]);
    if (problem.has_edge(kRoot, v)) near.push_back(kRoot);
    for (const Vertex u : near) {
      arcs.emplace_back(u, v);
      if (u != kRoot) arcs.emplace_back(v, u);
    }
    edges.push_back(problem.cost(spanning_tree[v], v));
  }
  list(std::move(arcs));
  step_ = kFirstRise * std::max(1.0, std::accumulate(edges.begin(), edges.end(), 0.0)) /
          static_cast<double>(edges.size());

  std::iota(order_.begin(), order_.end(), 1);
  sort_falling(order_, [&](Vertex v) { return problem.cost(kRoot, v); });
  for (int i = 0; i < std::ssize(order_); ++i) far_rank_[order_[i]] = i;
  solve(height_);
  for (Vertex v = 1; v < problem.size(); ++v) mean_[arborescence_.entering(v)] = 1;
}

// Adds arcs, which may repeat or be there already.
void Contours::list(std::vector<std::pair<Vertex, Vertex>> arcs) {
  arcs.insert(arcs.end(), arcs_.begin(), arcs_.end());
  std::ranges::sort(arcs);
  arcs.erase(std::unique(arcs.begin(), arcs.end()), arcs.end());
  std::vector<double> mean(arcs.size(), 0.0);
  std::vector<double> flow(arcs.size(), 0.0);
  cost_.clear();
  for (std::size_t a = 0, old = 0; a < arcs.size(); ++a) {
    cost_.push_back(scale_ * problem_.cost(arcs[a].first, arcs[a].second));
    if (old == arcs_.size() || arcs_[old] != arcs[a]) continue;
    mean[a] = mean_[old];
    flow[a] = flow_[old++];
  }
  arcs_ = std::move(arcs);
  mean_ = std::move(mean);
  flow_ = std::move(flow);
}

void Contours::sort_by_height() {
  std::ranges::sort(order_, {}, [&](Vertex v) { return std::pair(-height_[v], far_rank_[v]); });
}

// Widens the gap below each contour that the mean enters too seldom, and narrows the others.
void Contours::space_contours(Heights& trial) const {
  const int terminals = problem_.terminals();
  std::vector<int> place(problem_.size(), terminals);
  for (int i = 0; i < terminals; ++i) place[order_[i]] = i;
  std::vector<double> change(terminals + 1, 0.0);
  for (std::size_t a = 0; a < arcs_.size(); ++a) {
    const auto [tail, head] = arcs_[a];
    if (mean_[a] < kLeastMean || place[head] > place[tail]) continue;
    change[place[head]] += mean_[a];
    change[place[tail]] -= mean_[a];
  }
  Load demand = problem_.total_demand();
  double entering = 0;
  Vertex lower = kRoot;
  for (int i = terminals - 1; i >= 0; --i) {
    const Vertex v = order_[i];
    entering -= change[i + 1];
    const auto need = static_cast<double>(problem_.subtrees_for(demand));
    const double lack = need - entering;
    const double gap = height_[v] - height_[lower] + kSpacing * step_ * lack / terminals;
    trial[v] = trial[lower] + std::max(0.0, gap);
    demand -= problem_.demand(v);
    lower = v;
  }
}

// The mean enters all sets often enough, rounding aside, if it can carry each terminal's demand
// from the root, with a full load at most on a whole arc. So a terminal rises by what it lacks, and
// each arc in turn carries as much as levels its two ends, as far as it can.
void Contours::bend_contours(Heights& trial) {
  const double capacity = std::max(1.0, static_cast<double>(problem_.capacity()));
  for (Vertex v = 1; v < problem_.size(); ++v)
    trial[v] += step_ * static_cast<double>(problem_.demand(v)) / capacity;
  const auto carry = [&](std::size_t a, double more) {
    trial[arcs_[a].second] -= step_ * more;
    if (arcs_[a].first != kRoot) trial[arcs_[a].first] += step_ * more;
  };
  std::vector<std::size_t> used;
  for (std::size_t a = 0; a < arcs_.size(); ++a) {
    if (mean_[a] < kLeastMean) continue;
    used.push_back(a);
    carry(a, flow_[a]);
  }
  for (int sweep = 0; sweep < kSweeps; ++sweep) {
    for (const std::size_t a : used) {
      const double level = (trial[arcs_[a].second] - trial[arcs_[a].first]) / (2 * step_);
      const double flow = std::clamp(flow_[a] + kOvershoot * level, 0.0, mean_[a]);
      carry(a, flow - std::exchange(flow_[a], flow));
    }
  }
}

// Returns the heights as it has rounded and scaled them.
std::vector<Cost> Contours::solve(const Heights& heights) {
  const auto highest = static_cast<double>(Problem::max_edge_cost(problem_.size()));
  std::vector<Cost> whole;
  whole.reserve(heights.size());
  for (const double height : heights)
    whole.push_back(
        static_cast<Cost>(std::clamp(height * static_cast<double>(scale_), 0.0, highest)));
  std::vector<Cost> reduced = cost_;
  for (std::size_t a = 0; a < arcs_.size(); ++a)
    reduced[a] -= std::max<Cost>(0, whole[arcs_[a].second] - whole[arcs_[a].first]);
  arborescence_.solve(problem_.size(), arcs_, reduced);
  effort_.work +=
      kWorkPerListedArc * static_cast<double>(arcs_.size()) + kWorkPerHeight * problem_.size();
  return whole;
}

void Contours::step() {
  sort_by_height();
  Heights trial(problem_.size(), 0.0);
  space_contours(trial);
  if (progress_.rounds() > 0) bend_contours(trial);
  for (Vertex v = 1; v < problem_.size(); ++v)
    height_[v] += kHeightPull * (std::max(0.0, trial[v]) - height_[v]);
  solve(trial);
  for (double& part : mean_) part = part < kLeastMean ? 0 : part * (1 - kNewestTree);
  for (Vertex v = 1; v < problem_.size(); ++v) mean_[arborescence_.entering(v)] += kNewestTree;
  effort_.count(Phase::kAscent, 1);
}

// The duals prove an arborescence among the listed arcs. Any arc into a terminal that costs less
// than the duals of the sets that it enters is made up for by lowering that terminal's own dual.
// No cost or height is above max_edge_cost, so all sums fit.
void Contours::prove() {
  const std::vector<Cost> height = solve(height_);
  sort_by_height();
  Cost value = 0;
  Load demand = 0;
  for (int i = 0; i < std::ssize(order_); ++i) {
    demand += problem_.demand(order_[i]);
    const Vertex lower = i + 1 < std::ssize(order_) ? order_[i + 1] : kRoot;
    value += (height[order_[i]] - height[lower]) * problem_.subtrees_for(demand);
  }
  for (int set = 0; set < arborescence_.sets(); ++set) value += arborescence_.dual(set);

  const SharedDuals duals(arborescence_, problem_.size());
  const auto unscaled = [&](Cost amount) {
    return static_cast<double>(amount) / static_cast<double>(scale_);
  };
  Heights weights(problem_.size());
  std::ranges::transform(height, weights.begin(), unscaled);
  nearest_.set_weights(weights);
  std::vector<std::pair<Vertex, Vertex>> wanted;
  for (Vertex v = 1; v < problem_.size(); ++v) {
    // The margin is far above the rounding errors of the index's sums.
    const double reach = unscaled(duals.of(v));
    const double limit = reach + 1 + 1e-9 * (std::abs(reach) + weights[v]);
    std::pair<Cost, Vertex> worst(0, kNoVertex);
    const auto visit = [&](Vertex u, Cost cost) {
      effort_.work += kWorkPerArcInProof;
      if (cost == kNoEdge) return limit;
      const Cost reduced = scale_ * cost - std::max<Cost>(0, height[v] - height[u]);
      const Cost lack = duals.of(v) - duals.of(u, v) - reduced;
      if (lack > worst.first) worst = {lack, u};
      return limit;
    };
    nearest_.search(v, limit, visit, [&](double tail) { return std::min(0.0, tail - weights[v]); });
    if (worst.second != kNoVertex) wanted.emplace_back(worst.second, v);
    value = std::max<Cost>(0, value - worst.first);
    if (v % kTerminalsPerSync == 0 && !effort_.carry_on()) return;
  }
  progress_.record(std::min(kMaxSum, (value + scale_ - 1) / scale_));
  list(std::move(wanted));
}

// The arborescence's unions become capacity cuts. A terminal's prize is its own dual, and its share
// of its height: a subtree that collects those shares must climb at least as much.
void Contours::hand_over(const Network& network, Multipliers& start) {
  solve(height_);
  const auto dual = [&](int set) {
    return static_cast<double>(arborescence_.dual(set)) / static_cast<double>(scale_);
  };
  const auto largest = static_cast<std::size_t>(network.subtree_size());
  std::vector<std::vector<Vertex>> members(arborescence_.sets());
  for (int set = 1; set < arborescence_.sets(); ++set) {
    std::vector<Vertex> own = std::move(members[set]);
    if (set < problem_.size()) {
      own = {set};
      start.prize[set] = dual(set) + height_[set] * network.weight(set) / network.top_level();
    }
    own.resize(std::min(own.size(), largest + 1));
    if (const int outer = arborescence_.outer(set); outer != Arborescence::kNone)
      members[outer].insert(members[outer].end(), own.begin(), own.end());
    if (set < problem_.size() || own.size() > largest || dual(set) == 0) continue;
    std::ranges::sort(own);
    start.cuts.push_back(make_cut(network, std::move(own), 1, dual(set)));
  }
  std::vector<std::pair<Vertex, Vertex>> used;
  for (std::size_t a = 0; a < arcs_.size(); ++a) {
    if (mean_[a] >= kLeastMean && network.usable(arcs_[a].first, arcs_[a].second))
      used.push_back(arcs_[a]);
  }
  list_arcs(start, used);
  start.step *= kStepAfterContours;
}

void Contours::round() {
  const InPhase phase(effort_, Phase::kAscent);
  for (int i = 0; i < kContourSteps && effort_.carry_on(); ++i) step();
  prove();
  step_ *= kContourCooling;
}

bool Contours::stalled(Cost cutoff) const {
  return progress_.tails_off(kContourStallRounds, effort_.parameters.ascent_tailing_off, cutoff);
}

}  // namespace cmst::lp
