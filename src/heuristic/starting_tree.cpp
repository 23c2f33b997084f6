#include "heuristic/starting_tree.hpp"

#include <limits>
#include <utility>

#include "heuristic/annealer.hpp"
#include "heuristic/esau_williams.hpp"
#include "heuristic/rehanger.hpp"
#include "heuristic/ruled_annealer.hpp"
#include "heuristic/sweep.hpp"
#include "model/spanning_tree.hpp"

namespace cmst::heuristic {
namespace {

Tree if_valid(const Problem& problem, Parents parent) {
  const Verdict verdict = check_tree(problem, parent);
  return verdict.valid() ? Tree{std::move(parent), verdict.cost} : Tree{};
}

// Works off the overload of the spanning tree, all of whose edges are usable.
Tree repaired_tree(const Landscape& landscape, const std::function<bool()>& stop) {
  // About a second at most, and no time to speak of on a small problem that has no tree.
  constexpr std::int64_t kMostSteps = 10'000'000;
  constexpr std::int64_t kStepsPerPair = 200;
  constexpr std::int64_t kStepsPerPoll = 1000;
  const std::int64_t n = landscape.problem().terminals();
  Rehanger rehanger(landscape, 1);
  rehanger.start(landscape.spanning_tree());
  for (std::int64_t i = 1; i <= std::min(kMostSteps, kStepsPerPair * n * n); ++i) {
    rehanger.step(0);
    if (rehanger.best().exists()) return rehanger.best();
    if (i % kStepsPerPoll == 0 && stop && stop()) break;
  }
  return {};
}

Parents savings_tree(const Landscape& landscape) {
  return landscape.contraction().expand(
      minimum_spanning_tree(landscape.problem(), esau_williams(landscape)));
}

// About a second at most, and no time to speak of on a small problem that has no tree.
double work_for_repair(const Problem& problem) {
  constexpr double kMostWork = 1e9;
  constexpr double kWorkPerPair = 2e4;
  return std::min(kMostWork, kWorkPerPair * problem.terminals() * problem.terminals());
}

// Works off the excess of the annealer's tree, one place after another, until its work has come to
// `end` or so many runs in a row have not lowered the excess.
Tree work_off_excess(const Problem& problem, RuledAnnealer& annealer, double end, int patience,
                     const std::function<bool()>& stop) {
  constexpr double kWorkPerPoll = 1e5;
  constexpr double kRepairEffort = 0.3;
  double least = annealer.merit().excess;
  for (int fruitless = 0;
       annealer.cost() == kNoTree && annealer.work() < end && !(stop && stop());) {
    if (!annealer.running()) {
      if (annealer.merit().excess < std::exchange(least, annealer.merit().excess)) fruitless = 0;
      if (++fruitless > patience) break;
      annealer.start_part(kRepairEffort);
    }
    annealer.advance(kWorkPerPoll);
  }
  return if_valid(problem, annealer.tree());
}

// Begins with a sweep, unless the savings tree is valid. Where feeders are few, a fault may have no
// cure nearby, and a sweep from another bearing is the quicker way.
Tree first_ruled_tree(const Landscape& landscape, const std::function<bool()>& stop) {
  constexpr int kPatience = 10;
  constexpr double kWorkPerSweptTerminal = 2e4;
  const Problem& problem = landscape.contraction().whole();
  Random random(1);
  RuledAnnealer annealer(landscape, random.next());
  const Parents savings = savings_tree(landscape);
  annealer.hold(savings);
  const RuledAnnealer::Merit merit = annealer.merit();
  annealer.hold(sweep(landscape, random));
  // What a sweep breaks can be mended on the spot, unlike a feeder too many.
  if (merit.excess == 0 && merit < annealer.merit()) annealer.hold(savings);
  // The more faults there are, the more there is to lose by a new start.
  for (double end = work_for_repair(problem);; end -= kWorkPerSweptTerminal * problem.size()) {
    const int patience = kPatience + static_cast<int>(std::min(annealer.merit().excess, 1e3));
    Tree tree = work_off_excess(problem, annealer, end, patience, stop);
    if (tree.exists() || annealer.work() >= end || (stop && stop())) return tree;
    annealer.hold(sweep(landscape, random));
  }
}

}  // namespace

Parents rough_tree(const Landscape& landscape, Random& random) {
  // A sweep is the better start where crossings or feeders count.
  constexpr double kSweepChance = 0.7;
  if (random.chance(kSweepChance)) return sweep(landscape, random);
  // A terminal that no path reaches gets an absent edge.
  Parents parent = savings_tree(landscape);
  std::replace(parent.begin() + landscape.contraction().whole().roots(), parent.end(), kNoVertex,
               kRoot);
  return parent;
}

Tree first_tree(const Landscape& landscape, const std::function<bool()>& stop) {
  const Contraction& contraction = landscape.contraction();
  const Problem& problem = contraction.whole();
  Tree tree = if_valid(problem, contraction.expand(landscape.spanning_tree()));
  if (tree.exists() || !landscape.usable(landscape.spanning_tree())) return tree;
  if (!problem.rules().empty()) return first_ruled_tree(landscape, stop);
  tree = if_valid(problem, savings_tree(landscape));
  if (tree.exists() && landscape.usable(contraction.contract(tree.parent))) return tree;
  const Tree repaired = repaired_tree(landscape, stop);
  return repaired.cost < tree.cost ? Tree{contraction.expand(repaired.parent), repaired.cost}
                                   : tree;
}

Tree mended_tree(const Landscape& landscape, const Parents& parent,
                 const std::function<bool()>& stop) {
  RuledAnnealer annealer(landscape, 1);
  annealer.hold(parent);
  const Problem& problem = landscape.contraction().whole();
  return work_off_excess(problem, annealer, work_for_repair(problem),
                         std::numeric_limits<int>::max(), stop);
}

Tree starting_tree(const Problem& problem, std::uint64_t seed, const std::function<bool()>& stop) {
  const Landscape landscape(problem);
  Tree first = first_tree(landscape, stop);
  if (first.parent == landscape.spanning_tree()) return first;
  const Grouping start = first.exists() ? subtrees_of(first.parent) : esau_williams(landscape);
  const std::int64_t n = problem.terminals();
  Annealer annealer(landscape, seed);
  const std::int64_t moves = std::min<std::int64_t>(n * n * n / 20 + 4 * n, 10'000);
  for (int run = 0; run < 4 && !stop(); ++run) {
    const bool fresh = !annealer.best().exists() || (run < 3 && moves > 20 * n);
    annealer.start(fresh ? start : subtrees_of(annealer.best().parent), moves, 2.0);
    while (annealer.running() && !stop()) annealer.advance(100);
  }
  return annealer.best().cost < first.cost ? annealer.best() : first;
}

}  // namespace cmst::heuristic
