#include "lp/primal/plain_guide.hpp"

#include <algorithm>
#include <utility>

#include "heuristic/esau_williams.hpp"

namespace cmst::lp {

PlainGuide::PlainGuide(const Network& network, Effort& effort, std::uint64_t seed)
    : Guide(network, effort, seed),
      annealer_(landscape_, random_.next(), &archive_),
      move_work_(2500 + 500 * network.subtree_size()) {}

// Esau-Williams, after joining the solution's subtrees that do not overlap and then its edges, from
// the most used down.
heuristic::Grouping PlainGuide::follow(std::span<const Share> solution, double noise) {
  std::vector<Support::Edge> edges = Support(network_, solution).edges;
  for (Support::Edge& edge : edges) edge.value *= 1 + noise * (random_.unit() - 0.5);
  std::ranges::stable_sort(edges, std::greater(), &Support::Edge::value);
  std::vector<Link> links;
  for (const Column* column : disjoint_subtrees(solution, noise)) {
    for (const Step& step : *column) {
      if (step.tail != kRoot) links.push_back({step.tail, step.head});
    }
  }
  for (const Support::Edge& edge : edges) {
    if (edge.value > 0.2) links.push_back({edge.u, edge.v});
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
  const int turn = runs_++ % 4;
  // In a very large problem only a long run can undo the damage of rounding.
  if (!solution.empty() && turn != 3 && (n <= 300 || spent > 1000 * n)) {
    source_ = "guided";
    const double moves = std::clamp(spent * 0.1, 3 * n, 100 * n);
    annealer_.start(follow(solution, 0.6), static_cast<std::int64_t>(moves), 0.35);
    return;
  }
  source_ = "annealing";
  const double moves = std::clamp(spent * 0.3, 3 * n, 1000 * n);
  const bool resume = incumbent.exists() && (moves < 20 * n || random_.chance(0.5));
  annealer_.start(
      resume ? heuristic::subtrees_of(incumbent.parent) : heuristic::esau_williams(landscape_),
      static_cast<std::int64_t>(moves), resume ? 0.6 : 1.0);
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
