#pragma once

#include <memory>
#include <optional>

#include "lp/base/settings.hpp"
#include "lp/branching.hpp"
#include "lp/primal/tree_finder.hpp"
#include "lp/root/memory_plan.hpp"

namespace cmst::lp {

/// All that one worker's stages and both sides of its race share. Only one of them runs at a time,
/// so one relaxation serves all, and each gains from the others' stored cuts and pseudocosts.
struct Workspace {
  /// The region solver may be null.
  Workspace(const Problem& problem, const Settings& wanted, RegionSolver region_solver)
      : settings(wanted),
        network(problem),
        memory(network, wanted),
        effort(memory.limit_labels(wanted.parameters)),
        random(~wanted.seed),
        debug_tree(wanted.debug_tree.empty()
                       ? nullptr
                       : std::make_unique<DebugTree>(network, wanted.debug_tree)),
        recorder(network, effort),
        relaxation(network, effort, random, debug_tree.get()),
        cut_loop(relaxation, effort),
        brancher(network, effort, random),
        finder(network, effort, wanted.seed, wanted.method == Method::kHeuristic,
               std::move(region_solver)) {
    // It may drop the debug tree for another that costs no more.
    if (debug_tree) effort.parameters.dominance = false;
  }

  search::Host& host() const { return *effort.host; }
  /// Tells the user which algorithm runs, unless the user chose it.
  void announce(std::string_view algorithm, std::string_view reason) const {
    if (settings.method == Method::kAuto) host().announce(algorithm, reason);
  }

  const Settings settings;
  Network network;
  const MemoryPlan memory;
  Effort effort;
  Random random;
  std::unique_ptr<DebugTree> debug_tree;
  ProofRecorder recorder;
  Relaxation relaxation;
  CutLoop cut_loop;
  Brancher brancher;
  TreeFinder finder;
  /// See full_subtrees; nothing until it is needed.
  std::optional<std::shared_ptr<const Pool>> full_subtrees;
  std::int64_t nodes = 0;
  /// The work that the nodes of trials have taken.
  double trial_work = 0;
};

}  // namespace cmst::lp
