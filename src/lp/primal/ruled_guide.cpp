#include "lp/primal/ruled_guide.hpp"

#include <algorithm>
#include <boost/pending/disjoint_sets.hpp>
#include <functional>

#include "heuristic/starting_tree.hpp"
#include "lp/primal/merge.hpp"
#include "model/sorting.hpp"

namespace cmst::lp {
namespace {

// A fraction of a millisecond, after which the host is let in.
constexpr double kWorkPerAdvance = 2e5;
// Rounding a solution and checking the tree, for each terminal.
constexpr double kWorkToRound = 500;
// An offer costs every rank time linear in the terminals, so there is so much work between two.
constexpr double kWorkPerOffer = 4000;
// An attempt ends once each terminal has been heated this often without a gain; sooner among few.
constexpr double kFruitlessSweeps = 8;
constexpr double kTerminalsPerSweep = 20;
// Among more terminals a fresh start takes too long to catch up with the incumbent.
constexpr double kMostForFreshStarts = 400;
// The first run of an attempt heats all terminals, with so many trials each. A rounded solution is
// to be repaired, not forgotten.
constexpr double kFreshTrials = 500;
constexpr double kGuidedTrials = 300;
constexpr double kGuidedHeat = 0.3;
constexpr double kGuidedNoise = 0.6;

}  // namespace

RuledGuide::RuledGuide(const Network& network, Effort& effort, std::uint64_t seed)
    : Guide(network, effort, seed), annealer_(landscape_, random_.next(), &archive_) {}

// The solution's subtrees that do not overlap and then its links, from the most used down. What is
// left loose hangs on its nearest root.
Parents RuledGuide::follow(std::span<const Share> solution, double noise) {
  Parents parent(network_.size(), kNoVertex);
  boost::disjoint_sets_with_storage<> joined(network_.size());
  const auto take = [&](Vertex tail, Vertex head) {
    if (parent[head] != kNoVertex || joined.find_set(tail) == joined.find_set(head)) return;
    parent[head] = tail;
    joined.union_set(tail, head);
  };
  for (const Column* column : disjoint_subtrees(solution, noise)) {
    for (const Step& step : *column) take(step.tail, step.head);
  }
  std::vector<Use> uses = uses_of(network_, solution);
  for (Use& use : uses) use.value *= 1 + noise * (random_.unit() - 0.5);
  sort_falling(uses, &Use::value);
  for (const Use& use : uses) take(use.link.parent, use.link.child);
  for (Vertex v = network_.roots(); v < network_.size(); ++v) {
    if (parent[v] == kNoVertex) parent[v] = landscape_.contraction().nearest_root(v);
  }
  effort_.work += kWorkToRound * network_.size();
  return parent;
}

void RuledGuide::round(std::span<const Share> solution, const char* source) {
  if (solution.empty()) return;
  const Parents parent = follow(solution, 0);
  if (check_tree(network_.problem(), parent).valid()) effort_.host->offer(parent, source);
}

// Takes in other ranks' gains, and keeps its own.
void RuledGuide::catch_up() {
  const Tree incumbent = effort_.host->incumbent();
  merged_cost_ = effort_.host->best_cost();
  if (!incumbent.exists()) return;
  const Tree own{annealer_.tree(), on_incumbent_ ? annealer_.cost() : kNoTree};
  if (own != incumbent) annealer_.hold(merge_trees(network_.problem(), incumbent, own).parent);
  on_incumbent_ = true;
}

void RuledGuide::start_attempt(std::span<const Share> solution) {
  const double n = network_.terminals();
  const int turn = attempts_++ % 4;
  source_ = "annealing";
  if (turn == 0 || n > kMostForFreshStarts)
    catch_up();
  else
    on_incumbent_ = false;
  if (on_incumbent_) return annealer_.start_part(1);
  if (!solution.empty() && turn != 2) {
    source_ = "guided";
    annealer_.hold(follow(solution, kGuidedNoise));
    return annealer_.start(network_.terminals(), kGuidedTrials, kGuidedHeat);
  }
  annealer_.hold(heuristic::rough_tree(landscape_, random_));
  if (n > kMostForFreshStarts) return annealer_.start_part(1);
  annealer_.start(network_.terminals(), kFreshTrials, 1);
}

void RuledGuide::start_run(std::span<const Share> solution) {
  if (on_incumbent_ && effort_.host->best_cost() < merged_cost_) catch_up();
  const double n = network_.terminals();
  const double full = n * std::min(kFruitlessSweeps, n / kTerminalsPerSweep);
  patience_ = annealer_.merit() < merit_ ? full : patience_ - annealer_.heated();
  if (patience_ > 0) {
    annealer_.start_part(1);
  } else {
    patience_ = full;
    start_attempt(solution);
  }
  merit_ = annealer_.merit();
}

Cost RuledGuide::report() {
  if (annealer_.cost() >= effort_.host->best_cost()) return 0;
  const bool due = work_ - offered_at_ > kWorkPerOffer * network_.size();
  if (!due && annealer_.running() && effort_.host->best_cost() != kNoTree) return 0;
  offered_at_ = work_;
  const Verdict verdict = check_tree(network_.problem(), annealer_.tree());
  return verdict.valid() ? offer({annealer_.tree(), verdict.cost}, source_) : 0;
}

Cost RuledGuide::anneal(double work, std::span<const Share> solution) {
  Cost gain = 0;
  for (const double end = work_ + work; work_ < end;) {
    const double before = annealer_.work();
    if (!annealer_.running()) start_run(solution);
    annealer_.advance(std::min(kWorkPerAdvance, work));
    const double spent = std::max(1.0, annealer_.work() - before);
    work_ += spent;
    effort_.work += spent;
    gain += report();
    if (!effort_.carry_on()) break;
  }
  return gain;
}

}  // namespace cmst::lp
