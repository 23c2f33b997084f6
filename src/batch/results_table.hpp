#pragma once

// The table of results: a row for each run, with its cells from the list and its standing.

#include <string>
#include <vector>

#include "batch/run_folder.hpp"

namespace cmst::batch {

class ResultsTable {
 public:
  /// Makes the folder of runs. If an earlier table has results or notes that this one will lack, a
  /// copy of it is kept there. Throws InputError if the table's name is that of some other file.
  ResultsTable(const Plan& plan, const Notify& tell);

  /// Looks at the files of one run again.
  const Standing& refresh(std::size_t run);
  /// As last seen, in the plan's order.
  const std::vector<Standing>& standings() const { return standings_; }
  /// A run's line for people, without a newline.
  std::string describe(std::size_t run) const;
  /// Replaces the file, and may do so at the same time as other processes.
  void save();

 private:
  std::string to_csv() const;
  void keep_earlier(const std::string& earlier, const Notify& tell) const;

  const Plan& plan_;
  RunFolder folder_;
  /// The header and the rows, without the results.
  std::vector<std::vector<std::string>> given_;
  std::vector<std::string> captions_;
  std::vector<Standing> standings_;
};

/// Whether the file is the table of a batch.
bool is_table(const std::string& path);

/// Where the runs of a table stand at this moment: a line for each, and a line that counts them.
std::string show_standings(const std::string& table);

/// Such as "5 runs: 4 optimal, 1 error".
std::string count_statuses(const std::vector<Standing>& standings);

}  // namespace cmst::batch
