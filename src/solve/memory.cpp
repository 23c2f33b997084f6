#include "solve/memory.hpp"

#include <malloc.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <limits>
#include <string>

#include "solve/system.hpp"

namespace cmst {
namespace {

constexpr std::int64_t kMebibyte = 1 << 20;
constexpr std::int64_t kAnyBytes = std::numeric_limits<std::int64_t>::max();

/// Other programs need the rest of the machine.
constexpr double kPartOfMachine = 0.75;
/// The budgets add up to this part of a limit. The rest is for the allocator's gaps, and for
/// saving.
constexpr double kPlannedPart = 0.85;
/// The watch ends a run here, which leaves room for what comes until its next look.
constexpr double kWatchedPart = 0.95;

// What a process holds besides its engines: the program with MPI, and a vertex's label and place.
constexpr std::int64_t kProgramBytes = 24 * kMebibyte;
constexpr std::int64_t kProcessBytesPerVertex = 500;
// With less than this, a further thread would do more harm to the others than it helps. The bytes
// for a pair of vertices are twice those of an LP's arc, where an LP over all pairs can be had.
constexpr std::int64_t kThreadBytes = 48 * kMebibyte;
constexpr std::int64_t kThreadBytesPerVertex = 2000;
constexpr std::int64_t kThreadBytesPerPair = 100;
constexpr std::int64_t kMostVerticesOfLp = 2000;
/// A thread's stack is as large as `ulimit -s` says, and small if that says "unlimited".
constexpr std::int64_t kLargestStack = 16 * kMebibyte;
/// An engine gets this much in any case, and the watch decides whether it was too much.
constexpr std::int64_t kLeastBudget = 16 * kMebibyte;

struct Usage {
  std::int64_t addresses = 0;
  std::int64_t resident = 0;
};

Usage usage() {
  Usage pages;
  std::ifstream("/proc/self/statm") >> pages.addresses >> pages.resident;
  return {pages.addresses * getpagesize(), pages.resident * getpagesize()};
}

std::int64_t soft_limit(int resource) {
  rlimit limit = {};
  const bool limited = getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;
  return limited ? static_cast<std::int64_t>(limit.rlim_cur) : kAnyBytes;
}

/// What the cgroup and the SLURM job allow to all their processes on this machine together.
std::int64_t job_limit() {
  std::int64_t least = kAnyBytes;
  for (const std::string& group : cgroup_folders("memory")) {
    for (const char* file : {"/memory.max", "/memory.high", "/memory.limit_in_bytes"}) {
      std::int64_t bytes = 0;
      if (std::ifstream(group + file) >> bytes) least = std::min(least, bytes);
    }
  }
  if (const auto megabytes = count_in("SLURM_MEM_PER_NODE"))
    least = std::min(least, *megabytes * kMebibyte);
  if (const auto megabytes = count_in("SLURM_MEM_PER_CPU")) {
    const int cores = count_in("SLURM_CPUS_ON_NODE").value_or(1);
    least = std::min(least, *megabytes * kMebibyte * cores);
  }
  return least;
}

/// How many processes search on this machine, as far as the environment tells.
int sharers() {
  int ranks = 1;
  // SLURM's reads like 8(x2),3, and no node has more tasks than the first.
  for (const char* variable : {"SLURM_STEP_TASKS_PER_NODE", "PALS_LOCAL_SIZE", "MPI_LOCALNRANKS",
                               "OMPI_COMM_WORLD_LOCAL_SIZE"}) {
    ranks = count_in(variable).value_or(ranks);
  }
  return ranks * count_in(kSearchesVariable).value_or(1);
}

std::int64_t part_of(std::int64_t bytes, double part) {
  return static_cast<std::int64_t>(part * static_cast<double>(bytes));
}

/// What is left of a limit for the engines. It rests on a count, so that runs repeat. Only where
/// the process holds more, as a Python program may, does that decide, and then in coarse steps.
std::int64_t left_of(std::int64_t limit, std::int64_t counted, std::int64_t measured) {
  const std::int64_t step = std::max(limit / 16, kMebibyte);
  const std::int64_t held = measured <= counted ? counted : (measured / step + 1) * step;
  return std::max(part_of(limit, kPlannedPart) - held, limit / 8);
}

}  // namespace

std::int64_t default_memory_limit() {
  const std::int64_t machine = part_of(sysconf(_SC_PHYS_PAGES) * getpagesize(), kPartOfMachine);
  return std::min({std::min(machine, job_limit()) / sharers(), soft_limit(RLIMIT_AS),
                   soft_limit(RLIMIT_DATA), soft_limit(RLIMIT_RSS)});
}

MemoryBudget divide_memory(std::int64_t limit, const Problem& problem, int threads) {
  const std::int64_t n = problem.size();
  const bool tabled = problem.form() == Problem::Form::kMatrix || n <= kMaxTabledVertices;
  const std::int64_t counted = kProgramBytes + kProcessBytesPerVertex * n +
                               (tabled ? n * n * std::int64_t{sizeof(Cost)} : 0);
  const std::int64_t wanted = kThreadBytes + kThreadBytesPerVertex * n +
                              (n <= kMostVerticesOfLp ? kThreadBytesPerPair * n * n : 0);
  // A reader's leftovers go back to the system.
  if (usage().resident > counted) malloc_trim(0);
  const Usage now = usage();
  const std::int64_t resident = left_of(limit, counted, now.resident);

  // Under `ulimit` a thread's stack counts in full, also that of the checkpoint and of its lock.
  const std::int64_t ulimit = std::min(soft_limit(RLIMIT_AS), soft_limit(RLIMIT_DATA));
  const std::int64_t stack = std::min(soft_limit(RLIMIT_STACK), kLargestStack);
  const std::int64_t addresses = left_of(ulimit, counted, now.addresses) - 2 * stack;

  const std::int64_t most = std::min(resident / wanted, addresses / (wanted + stack));
  threads = static_cast<int>(std::clamp<std::int64_t>(most, 1, threads));
  return {threads,
          std::max(std::min(resident / threads, addresses / threads - stack), kLeastBudget)};
}

void keep_freed_memory() {
  constexpr int kKeptBytes = 32 * kMebibyte;
  if (std::min(soft_limit(RLIMIT_AS), soft_limit(RLIMIT_DATA)) == kAnyBytes)
    mallopt(M_TOP_PAD, kKeptBytes);
}

void spare_address_space() {
  if (soft_limit(RLIMIT_AS) != kAnyBytes) mallopt(M_ARENA_MAX, 1);
}

// A process may pass its part of a limit that it shares, since the others may need less.
MemoryWatch::MemoryWatch(std::optional<std::int64_t> limit)
    : resident_(limit.value_or(sharers() == 1 ? job_limit() : kAnyBytes)),
      addresses_(soft_limit(RLIMIT_AS)) {}

std::optional<std::int64_t> MemoryWatch::reached() {
  // An engine fills a few megabytes in this time.
  constexpr double kSecondsBetweenLooks = 0.01;
  if (std::min(resident_, addresses_) == kAnyBytes || clock_.seconds() < next_look_)
    return std::nullopt;
  next_look_ = clock_.seconds() + kSecondsBetweenLooks;
  Usage now = usage();
  if (now.resident > part_of(resident_, kPlannedPart)) {
    // Much of that may be free memory that the allocator holds on to.
    malloc_trim(0);
    now = usage();
  }
  if (now.resident > part_of(resident_, kWatchedPart)) return resident_;
  if (now.addresses > part_of(addresses_, kWatchedPart)) return addresses_;
  return std::nullopt;
}

}  // namespace cmst
