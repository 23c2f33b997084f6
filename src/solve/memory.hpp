#pragma once

// How much memory a process may take, how its workers share that, and a watch that it holds.

#include <cstdint>
#include <optional>

#include "model/problem.hpp"
#include "solve/stopwatch.hpp"

namespace cmst {

/// What the system leaves to this process: the least of its `ulimit`, and of its part of what its
/// cgroup, its SLURM job or the machine has. The parts are equal for all ranks of a launcher on
/// this machine, and for so many searches as kSearchesVariable says.
std::int64_t default_memory_limit();

/// A batch tells its runs in this variable of the environment how many it makes at a time.
inline constexpr const char* kSearchesVariable = "CMST_SEARCHES_AT_ONCE";

/// How a process divides its limit.
struct MemoryBudget {
  /// As many as were asked for, unless the limit leaves too little for each.
  int threads = 1;
  /// What the engine of each may take.
  std::int64_t bytes_each = 0;
};
MemoryBudget divide_memory(std::int64_t limit, const Problem& problem, int threads);

/// Lets the allocator keep some freed memory for the next enumeration, which saves a twentieth of a
/// search's time in page faults. It concerns the whole process, so only the program calls it.
void keep_freed_memory();

/// Under `ulimit -v`, keeps the allocator from reserving 64 MB of addresses for each thread.
void spare_address_space();

/// The engines keep to their budgets by counting bytes. This watch measures, in case they are wrong
/// or the instance leaves them too little, so that the run can end in good order and is not killed.
class MemoryWatch {
 public:
  /// Watches the limit that the user gave, and those at which the system would end this process.
  explicit MemoryWatch(std::optional<std::int64_t> limit);

  /// The limit that the process has nearly reached, if any. Cheap.
  std::optional<std::int64_t> reached();

 private:
  std::int64_t resident_;
  std::int64_t addresses_;
  Stopwatch clock_;
  double next_look_ = 0;
};

}  // namespace cmst
