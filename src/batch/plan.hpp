#pragma once

// From the list of cases and the command line to the runs that are to be made.

#include <map>
#include <string>
#include <vector>

#include "batch/cases.hpp"
#include "core/specification.hpp"

namespace cmst::batch {

/// What the command line says.
struct Request {
  /// Throws InputError for a bad option.
  Request(std::string cases_path, core::Arguments given);

  std::string cases;
  core::Arguments arguments;
  std::vector<std::string> notices;
  // The options that are the batch's own.
  std::string table;
  std::vector<std::string> vary;
  std::string data;
  /// 0 leaves it to the number of cores.
  int jobs = 0;
  int ranks = 1;
  bool prepare = false;
  bool quiet = false;
  bool alone = false;
  std::string run;
};

/// One row of the table of results.
struct Run : Case {
  /// Such as te40-2-q10-3fa9c1d207b4. The digits are a hash of the options and of the content of
  /// the input files, so a run keeps its name wherever its row stands, and gets a new one when it
  /// is edited. Empty if the run has a fault.
  std::string name = {};
  /// The instance and the options for `solve`, with paths that hold in the working directory.
  std::string file = {};
  core::Arguments arguments = {};
  /// The digest of each input file, by its real path.
  std::map<std::string, std::string> inputs = {};
};

struct Plan {
  std::string cases;
  std::string table;
  /// Those of the list, and then those of the command line.
  std::vector<Column> columns;
  std::vector<Run> runs;
  std::vector<std::string> notices;
};

/// Reads files, but writes none. A run that cannot work, or that would write over an input or over
/// another run's file, gets a fault. Throws InputError if the whole batch cannot work.
Plan make_plan(const Request& request);

/// The folder beside the table that holds the files of its runs: results.runs for results.csv.
std::string folder_of(const std::string& table);

/// A hash in hexadecimal digits. Names of stored runs depend on it, so it must never change.
std::string digest(std::string_view bytes);
/// Empty if the file cannot be read.
std::string digest_of_file(const std::string& path);

}  // namespace cmst::batch
