#pragma once

// How ranks spend their cores. The simulator reads the same numbers.

#include <algorithm>

namespace cmst::search {

/// How long a rank sleeps before it looks for messages again, when the last one came or went
/// `quiet` seconds ago. An answer is thus seen at once, and a quiet rank uses 1% of a core.
inline double poll_interval(double quiet) { return std::clamp(quiet / 4, 50e-6, 1e-3); }

/// The most messages that the master takes in before it acts on them.
inline constexpr int kLongestBatch = 32;

/// For so much logical time the first thread of a lone process searches alone. A small case is
/// often over by then, and the other threads are never started.
inline double solo_seconds(int vertices) { return vertices <= 300 ? 0.02 : 0; }

/// Where the workers of a job are. Their numbers go through the first threads of all ranks, then
/// through the second ones, and so on. So a few prefixes are spread over many ranks, whose other
/// threads can help with them.
struct Seating {
  int ranks = 1;
  int threads = 1;

  /// In a large job rank 0 only serves, since its search would slow every other rank's messages.
  int first_rank() const { return ranks > 32 ? 1 : 0; }
  int searching_ranks() const { return ranks - first_rank(); }
  int workers() const { return searching_ranks() * threads; }
  int worker(int rank, int thread) const {
    return thread * searching_ranks() + rank - first_rank();
  }
  int rank_of(int worker) const { return first_rank() + worker % searching_ranks(); }
};

}  // namespace cmst::search
