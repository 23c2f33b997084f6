#pragma once

#include <cstdint>

#include "heuristic/archive.hpp"
#include "heuristic/rehanger.hpp"
#include "heuristic/ruin_recreate.hpp"
#include "heuristic/schedule.hpp"

namespace cmst::heuristic {

/// Simulated annealing over ruin-and-recreate moves. Overload is allowed, at a penalty that adapts.
/// Where subtrees are large or root edges few, some runs or all are a Rehanger's instead. A run is
/// advanced in slices, so that its owner stays responsive.
class Annealer {
 public:
  /// The subtrees of good solutions go to the archive, if there is one.
  Annealer(const Landscape& landscape, std::uint64_t seed, Archive* archive = nullptr);
  Annealer(const Annealer&) = delete;
  Annealer& operator=(const Annealer&) = delete;

  /// Begins a run of `moves`. A `heat` of 1 or more forgets the start; 0.2 only polishes it.
  void start(const Grouping& grouping, std::int64_t moves, double heat);
  bool running() const { return moves_left_ > 0; }
  /// Makes up to `moves` of the run.
  void advance(std::int64_t moves);
  /// The best tree of all runs. In a large problem it is updated only every so many moves, and at
  /// the end of a run.
  const Tree& best() const { return best_; }

 private:
  double value() const {
    return forest_.cost() + penalty_ * static_cast<double>(forest_.overload());
  }
  bool start_rehanging(const Grouping& grouping, double heat, double& temperature);
  void regroup();
  void record();

  const Landscape& landscape_;
  Archive* archive_;
  Random random_;
  Forest forest_;
  RuinRecreate mover_;
  Rehanger rehanger_;
  bool large_;
  Tree best_;

  /// The Rehanger's steps that count as a move, or 0 if the run is not its own.
  int steps_per_move_ = 0;
  std::int64_t moves_left_ = 0;
  std::int64_t moves_made_ = 0;
  Cooling cooling_;
  double run_best_ = 0;
  bool record_wanted_ = false;
  std::int64_t record_due_ = 0;
  double penalty_;
  PenaltyControl control_;
};

}  // namespace cmst::heuristic
