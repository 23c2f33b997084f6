#pragma once

// The command lines of `solve` and `status`. Each parser takes the command's name as argv[0],
// returns nothing after printing --help, and throws InputError for a bad option.

#include <exception>
#include <optional>
#include <string>
#include <vector>

#include "io/read/read_dataset.hpp"
#include "search/master.hpp"
#include "solve/engines.hpp"

namespace cmst::cli {

/// An empty path is one that was not given.
struct SolveOptions {
  std::string file;
  io::ReadOptions reading;
  EngineSettings engine;
  search::Limits limits;
  std::string checkpoint;
  double checkpoint_every = 0;
  std::string initial;
  std::string debug_tree;
  std::vector<std::string> outputs;
  bool json = false;
  bool quiet = false;
};
std::optional<SolveOptions> solve_options(int argc, const char* const* argv);

struct StatusOptions {
  std::string checkpoint;
  bool json = false;
};
std::optional<StatusOptions> status_options(int argc, const char* const* argv);

/// Whether cxxopts threw this.
bool is_usage_error(const std::exception& error);

}  // namespace cmst::cli
