#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "search/master.hpp"
#include "solve/engines.hpp"
#include "solve/ranks.hpp"

namespace cmst {

/// One run of a search, from its start or a checkpoint to the proof or a stop.
struct Run {
  /// It has passed find_infeasibility, unless `start` is a finished search.
  std::shared_ptr<const Problem> problem;
  EngineSettings engine;
  /// On each rank.
  int threads = 1;
  search::Limits limits;
  /// The user's, for a MemoryWatch in each process.
  std::optional<std::int64_t> memory_limit;
  search::State start;
  /// A checked tree to start from, or none.
  Tree initial;
  /// The time limit counts from this watch's start.
  Stopwatch clock;
  std::optional<double> checkpoint_every;
  Parting parting = Parting::kJoin;

  // Each may be empty. All are called on the thread of run_search, and should not take long.
  std::function<bool()> interrupted;
  std::function<void(const search::Standing&)> on_standing;
  std::function<void(const search::Announcement&)> on_announcement;
  std::function<void(search::State)> on_checkpoint;
  /// See Master::Settings.
  std::function<void(std::string_view)> keep_records;
};

struct Outcome {
  search::Ending ending = search::Ending::kInfeasible;
  search::State state;
  /// The one that `auto` chose, if it came to that.
  std::string algorithm;
  search::Statistics statistics;
  /// Set if the run ended for lack of memory.
  std::optional<search::OutOfMemory> shortage = {};
  /// Whether the state has lost its open prefixes by that, and must not replace a checkpoint.
  bool salvaged = false;
};

/// Gives the master a clock, its threads and the other ranks, and runs it to its end.
/// Throws the first error of any rank.
Outcome run_search(Run run, OtherRanks& others);

}  // namespace cmst
