#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "model/tree.hpp"
#include "search/prefix.hpp"

namespace cmst::search {

/// The lower bound and the best cost at one moment.
struct Milestone {
  double seconds = 0;
  Cost bound = 0;
  Cost cost = kNoTree;

  bool operator==(const Milestone&) const = default;
};

/// Which algorithm `auto` chose, and why.
struct Announcement {
  std::string algorithm;
  std::string reason;
};

/// All that a search needs to go on where it stopped. The default is one that has not begun.
struct State {
  Tree incumbent;
  /// All unfinished work; none once the search is finished.
  std::vector<Prefix> open = {Prefix{}};
  /// No tree costs less.
  Cost bound = 0;
  std::shared_ptr<const WarmStart> warm_start;
  Announcement announcement;
  /// These add up over all runs.
  std::int64_t nodes = 0;
  double seconds = 0;
  std::vector<Milestone> history;

  /// A search that is over before it began, because no tree exists.
  static State infeasible() {
    State state;
    state.open.clear();
    state.bound = kNoTree;
    return state;
  }
};

/// Whether (cost - bound) / cost is at most `gap`. A gap of 0 is decided in integers.
inline bool within_gap(Cost bound, Cost cost, double gap) {
  if (cost == kNoTree) return false;
  return bound >= cost || static_cast<double>(cost - bound) <= gap * static_cast<double>(cost);
}

}  // namespace cmst::search
