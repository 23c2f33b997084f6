#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "model/problem.hpp"

namespace cmst::search {

/// What makes any prefix quick to start, such as the cuts and removed arcs of the LP root, in the
/// engine's own code. It is only an aid: a prefix is searched correctly with any warm start of the
/// same search, or with none. It may rest on the incumbent that its maker knew, so it must never be
/// used or stored beside a worse one.
using WarmStart = std::vector<std::int64_t>;

/// A piece of work: one node of the search tree with all below it. The default is the whole tree.
struct Prefix {
  /// The way from the top of the search tree, in the engine's own code. Checkpoints store it, so
  /// a code keeps its meaning in every later release.
  std::vector<std::int32_t> decisions;
  /// Every tree that the search must still find here costs at least this much.
  Cost bound = 0;
  /// The estimated part of the whole search; a node's share is divided among its children.
  double share = 1.0;
  /// What its donor knew about it, such as its parent's linear program: a warm start for this
  /// prefix alone. It travels to the next worker, and is never stored. May be null.
  std::shared_ptr<const WarmStart> warm_start = nullptr;

  bool operator==(const Prefix&) const = default;
};

}  // namespace cmst::search
