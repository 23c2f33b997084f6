#pragma once

// The record of the runs that one search has had. A checkpoint keeps it in its notes, so the file's
// format does not depend on it.

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/report.hpp"
#include "search/checkpoint.hpp"

namespace cmst::core {

inline constexpr std::string_view kRunsNote = "runs";

struct RunRecord {
  /// Those that searched, in order.
  std::vector<io::Report::Run> runs;
  /// See Statistics::root_bound.
  std::optional<double> root_bound;

  /// Adds a run that has brought the search to this state. Its nodes, seconds and work are filled
  /// in.
  RunRecord with(io::Report::Run run, const search::State& state) const;

  /// Fills in a report's runs, their totals, and the ranks, threads and settings of the last one.
  void describe(io::Report& report) const;
};

/// The text of the note kRunsNote.
std::string note_of(const RunRecord& record);

/// What a version without this record searched counts as one run, of which only the nodes and the
/// seconds are known.
RunRecord record_in(const search::Identity& identity, const search::State& state);

}  // namespace cmst::core
