#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>

#include "search/master.hpp"
#include "simulator/costs.hpp"
#include "solve/engines.hpp"

namespace cmst::simulator {

/// What to simulate. Times here and in the figures are simulated seconds.
struct Scenario {
  EngineSettings engine;
  /// A checked tree to start from, or none.
  Tree initial;
  double time_limit = search::kNever;
  /// On each rank.
  int threads = 1;
  Costs costs;
  /// How many waiting workers may assist at once. The others sleep.
  int assistants = std::numeric_limits<int>::max();
  /// The least time for which a rank runs inside a step before the others get their turns.
  double slice = 0;
  /// For all ranks together, in bytes.
  double memory = 16e9;
};

struct Figures {
  /// Whether the search ended before the time limit.
  bool proven = false;
  Cost cost = kNoTree;
  Cost bound = 0;
  std::int64_t nodes = 0;
  double seconds = 0;
  /// Until the best tree was found.
  double best_tree = 0;
  /// Until a second worker has had work, and nine in ten; infinite if that never happened.
  double first_split = search::kNever;
  double ramp_up = search::kNever;
  /// Sums over the workers.
  double searching = 0;
  double assisting = 0;
  double master_seconds = 0;
  std::int64_t messages = 0;
  std::int64_t bytes = 0;
  std::size_t largest_checkpoint = 0;
  /// The most that this process was seen to hold, in bytes.
  double memory = 0;
};

/// Runs the real master, workers, codec and engines on a simulated clock and network, with a
/// checkpoint every second. Throws if they outgrow the scenario's memory.
Figures simulate(const Problem& problem, const Scenario& scenario, int ranks);

}  // namespace cmst::simulator
