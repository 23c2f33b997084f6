#pragma once

#include <optional>
#include <string>
#include <vector>

#include "search/master.hpp"

namespace cmst::core {

/// Picks the standings that are worth a line, so that a run of seconds is lively and the log of
/// one of days stays short. Returns text for the caller to print, which is empty for the others.
class ProgressTable {
 public:
  /// `start` is where earlier runs left the search. One that seeks no proof gets no forecast.
  ProgressTable(int cost_decimals, const search::State& start, bool seeks_proof = true);

  std::string update(search::Standing standing);
  /// The last standing, unless it has had its line.
  std::string flush();

 private:
  int cost_decimals_;
  bool seeks_proof_;
  double began_;
  std::vector<search::Milestone> history_;
  std::optional<search::Standing> waiting_;
  /// At the last line.
  double seconds_;
  std::int64_t nodes_;
  int lines_ = 0;
};

}  // namespace cmst::core
