#include "lp/primal/plain_guide.hpp"

#include <algorithm>
#include <utility>

#include "heuristic/esau_williams.hpp"
#include "model/sorting.hpp"

namespace cmst::lp {
namespace {

// One move of the annealer, and more for each terminal of a subtree.
constexpr double kWorkPerMove = 2500;
constexpr double kWorkPerMoveAndSize = 500;
// Rounding joins the edges that the solution uses more than this.
constexpr double kLeastUse = 0.2;

// A run's moves are a part of all moves so far, within limits for each terminal. Its heat is a part
// of the full temperature. A rounded solution is to be repaired, not forgotten.
struct RunLength {
  double part;
  double most_per_terminal;
};
constexpr RunLength kGuidedRun{0.1, 100};
constexpr RunLength kFreeRun{0.3, 1000};
constexpr double kLeastMovesPerTerminal = 3;
constexpr double kRoundedHeat = 0.35;
constexpr double kRoundingNoise = 0.6;
constexpr double kIncumbentHeat = 0.6;
// One run in so many ignores the solution. It starts afresh half of the time, if it has so many
// moves for each terminal, and else from the incumbent.
constexpr int kRunsPerFreeRun = 4;
constexpr double kMovesToStartAfresh = 20;
// Among more terminals only a long run can undo the damage of rounding, so guided runs wait until
// there have been so many moves for each.
constexpr double kManyTerminals = 300;
constexpr double kMovesBeforeGuidedRuns = 1000;

}  // namespace

PlainGuide::PlainGuide(const Network& network, Effort& effort, std::uint64_t seed)
    : Guide(network, effort, seed),
      annealer_(landscape_, random_.next(), &archive_),
      move_work_(kWorkPerMove + kWorkPerMoveAndSize * network.subtree_size()) {}

// Esau-Williams, after joining the solution's subtrees that do not overlap and then its edges, from
// the most used down.
heuristic::Grouping PlainGuide::follow(std::span<const Share> solution, double noise) {
  std::vector<Support::Edge> edges = Support(network_, solution).edges;
  for (Support::Edge& edge : edges) edge.value *= 1 + noise * (random_.unit() - 0.5);
  sort_falling(edges, &Support::Edge::value);
  std::vector<Link> links;
  for (const Column* column : disjoint_subtrees(solution, noise)) {
    for (const Step& step : *column) {
      if (step.tail != kRoot) links.push_back({step.tail, step.head});
    }
  }
  for (const Support::Edge& edge : edges) {
    if (edge.value > kLeastUse) links.push_back({edge.u, edge.v});
  }
  return heuristic::esau_williams(landscape_, links);
}

void PlainGuide::round(std::span<const Share> solution, const char* source) {
  if (solution.empty()) return;
  const heuristic::Grouping grouping = follow(solution, 0);
  std::vector<std::vector<Vertex>> groups(network_.size());
  for (Vertex v = 1; v < network_.size(); ++v) groups[grouping[v]].push_back(v);
  Parents parent(network_.size(), kNoVertex);
  for (const auto& group : groups) {
    const std::vector<Column> subtrees = canonical_subtrees(network_, group);
    if (subtrees.empty() && !group.empty()) return;
    for (const Column& subtree : subtrees) {
      for (const Step& step : subtree) parent[step.head] = step.tail;
    }
  }
  effort_.host->offer(parent, source);
}

void PlainGuide::start_run(std::span<const Share> solution) {
  const double n = network_.terminals();
  const double spent = work_ / move_work_;
  const Tree incumbent = effort_.host->incumbent();
  const auto moves_of = [&](RunLength run) {
    return std::clamp(spent * run.part, kLeastMovesPerTerminal * n, run.most_per_terminal * n);
  };
  const bool free_run = ++runs_ % kRunsPerFreeRun == 0;
  if (!solution.empty() && !free_run &&
      (n <= kManyTerminals || spent > kMovesBeforeGuidedRuns * n)) {
    source_ = "guided";
    annealer_.start(follow(solution, kRoundingNoise),
                    static_cast<std::int64_t>(moves_of(kGuidedRun)), kRoundedHeat);
    return;
  }
  source_ = "annealing";
  const double moves = moves_of(kFreeRun);
  const bool resume =
      incumbent.exists() && (moves < kMovesToStartAfresh * n || random_.chance(0.5));
  annealer_.start(
      resume ? heuristic::subtrees_of(incumbent.parent) : heuristic::esau_williams(landscape_),
      static_cast<std::int64_t>(moves), resume ? kIncumbentHeat : 1.0);
}

Cost PlainGuide::anneal(double work, std::span<const Share> solution) {
  constexpr int kSlice = 32;
  Cost gain = 0;
  for (const double end = work_ + work; work_ < end;) {
    if (!annealer_.running()) start_run(solution);
    annealer_.advance(kSlice);
    work_ += kSlice * move_work_;
    effort_.work += kSlice * move_work_;
    gain += offer(annealer_.best(), source_);
    if (!effort_.carry_on()) break;
  }
  return gain;
}

}  // namespace cmst::lp
