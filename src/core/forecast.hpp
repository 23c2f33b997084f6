#pragma once

#include <optional>
#include <span>
#include <string_view>

#include "search/master.hpp"

namespace cmst::core {

/// A rough guess at how far a search has come.
struct Forecast {
  struct Range {
    double least;
    double most;
  };

  /// The part of the whole time that has passed. It is 1 only when the search is over, and 0 only
  /// without evidence.
  double done = 0;
  /// At the pace so far. Nothing while there is no evidence: in the first few nodes, and while
  /// neither the bound rises nor a prefix is closed.
  std::optional<double> seconds_left;

  /// The seconds between which the time left lies in most searches.
  std::optional<Range> range() const;
};

/// Knows no engine, and needs only what every checkpoint holds. The history is in order of time.
Forecast forecast(const search::Standing& now, std::span<const search::Milestone> history);

/// Whether a search of this size by this algorithm heads for a proof, whose time there is to
/// foretell.
bool seeks_proof(std::string_view algorithm, std::int64_t vertices);

}  // namespace cmst::core
