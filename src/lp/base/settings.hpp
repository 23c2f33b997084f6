#pragma once

#include <cstdint>
#include <optional>

#include "model/tree.hpp"
#include "search/parameters.hpp"

namespace cmst::lp {

enum class Method {
  kAuto,       ///< kCut or kPrice, whichever does better in a race.
  kCut,        ///< Branch-and-cut on arcs.
  kPrice,      ///< Branch-cut-and-price on subtrees.
  kHeuristic,  ///< Trees, and the root's bound; no branching.
};

struct Settings {
  Method method = Method::kAuto;
  std::uint64_t seed = 1;
  /// Whether the host will end the search; if not, kHeuristic ends it after a fixed effort.
  bool timed = false;
  /// What this engine may take in all; root/memory_plan divides it.
  std::int64_t memory_bytes = std::int64_t{4} << 30;
  /// What its open nodes may take of that, if the user has said so.
  std::optional<std::int64_t> node_memory_bytes = {};
  /// A tree to hold every deduction against, or empty.
  Parents debug_tree;
  search::Parameters parameters = {};
  /// True for one worker of a job. It takes up the race of kAuto in a resumed search.
  bool first_worker = false;
};

}  // namespace cmst::lp
