#pragma once

// What the ranks settle before they search together.

#include <cstdint>
#include <span>
#include <string>

#include "search/transport.hpp"

namespace cmst::cli {

struct Agreement {
  /// Says how the ranks' arguments differ; empty if they are the same.
  std::string conflict;
  /// On rank 0: the least of all ranks' default limits.
  std::int64_t memory_limit = 0;
};

/// Each rank tells rank 0 its arguments and its memory, and is told whether all arguments agree.
/// Only those of rank 0 count, so another rank may have none. Every rank must call this first.
Agreement greet(search::Transport& transport, std::span<const char* const> words);

}  // namespace cmst::cli
