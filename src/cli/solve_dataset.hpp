#pragma once

// From an instance that has been read to its report, for the command and for Python.

#include <functional>
#include <memory>
#include <string>

#include "cli/options.hpp"
#include "io/report.hpp"
#include "solve/run.hpp"

namespace cmst::cli {

/// Where a run's words go.
struct Voice {
  /// A notice or a warning. The checkpoint's thread calls it too.
  std::function<void(const std::string&)> tell;
  /// Lines of progress, unless the options are quiet.
  std::function<void(const std::string&)> show;
};

struct Solved {
  io::Report report;
  search::Ending ending = search::Ending::kInfeasible;
  /// False if a checkpoint was asked for, and its last save failed.
  bool saved = true;
};

/// Whether the checkpoint is from a version that knew no rules. Its search then goes on without
/// those that the instance's file brings.
bool predates_rules(const std::string& path);

/// Checks the outputs but writes none, searches with the checkpoint, and adds what it notices of
/// the tree to the dataset. `run` brings what options cannot say: the clock, the parting, callbacks
/// and perhaps a tree. Throws InputError.
Solved solve_dataset(const SolveOptions& options, const std::shared_ptr<io::Dataset>& dataset,
                     Run run, const Voice& voice, OtherRanks& others);

}  // namespace cmst::cli
