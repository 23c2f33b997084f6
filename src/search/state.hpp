#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <optional>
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

/// kCutoff says that no tree costs less than the user's cutoff. Whether any exists stays unknown.
enum class Ending { kOptimal, kInfeasible, kLimit, kInterrupted, kCutoff };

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
  /// The user's cutoff. The open prefixes and the warm start cover only trees that cost less, so it
  /// may be lowered, but never raised.
  Cost cutoff = kNoTree;
  /// See Statistics::root_bound; this one may be from an earlier run.
  std::optional<double> root_bound = {};
  /// The counted work of the present run alone.
  double work = 0;
  /// With detours: the cheapest tree that is known if cables may cross and pass any site. The open
  /// prefixes and the warm start cover only trees that cost less, so the bound is never above its
  /// cost. Such a search can finish without a conclusion.
  Tree relaxed = {};

  /// No bound is higher.
  Cost ceiling() const { return std::min(upper_bound(), relaxed.cost); }
  /// The search seeks trees that cost less than this.
  Cost upper_bound() const { return std::min(incumbent.cost, cutoff); }
  /// What has been proven; nothing while the search is unfinished. Optimality and infeasibility are
  /// judged by the bound alone, which holds for all trees, and so no cutoff can feign them.
  std::optional<Ending> conclusion() const {
    if (bound >= incumbent.cost) return incumbent.exists() ? Ending::kOptimal : Ending::kInfeasible;
    return bound >= cutoff ? std::optional(Ending::kCutoff) : std::nullopt;
  }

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
