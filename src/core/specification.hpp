#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "core/options.hpp"
#include "io/read_tree/read_tree.hpp"
#include "io/report.hpp"
#include "io/write/generate.hpp"
#include "search/master.hpp"
#include "solve/engines.hpp"

namespace cmst::core {

/// Options by their names in the table, each with its value as text. A command line, Python's
/// keywords and a row of a table all come down to this.
using Arguments = std::vector<std::pair<std::string, std::string>>;

/// What the user asks for, checked and typed. An empty path is one that was not given.
struct Specification {
  io::ReadOptions reading;
  EngineSettings engine;
  /// Without the target. That and the cutoff are in the user's units, whose scale the dataset has.
  search::Limits limits;
  /// Seconds, over all runs of the checkpoint.
  double total_time = search::kNever;
  /// Bytes for the whole process.
  std::optional<std::int64_t> memory_limit;
  std::optional<io::Decimal> cutoff;
  std::optional<io::Decimal> target;
  /// In this process. Nothing stands for the cores that it may use.
  std::optional<int> threads;
  std::string checkpoint;
  double checkpoint_every = 0;
  std::string certificate;
  std::string initial;
  std::string debug_tree;
  io::TreeOptions tree;
  std::vector<std::string> outputs;
  bool json = false;
  bool quiet = false;
  bool statistics = false;
  bool alone = false;
  bool dry_run = false;
  io::Recipe recipe;

  /// The arguments that describe the instance and its rules.
  Arguments instance_arguments;
  /// The options that steer the search, as a JSON result lists them.
  std::vector<std::pair<std::string, io::Report::Value>> settings;
  /// About options that were repeated or have no effect.
  std::vector<std::string> notices;
};

/// Checks the arguments of a command, and fills in the defaults. Throws InputError.
Specification specify(unsigned commands, Arguments arguments);

/// Such as "0.2.0".
std::string_view version();

}  // namespace cmst::core
