#include "solve/cores.hpp"

#include <sched.h>

#include <algorithm>
#include <charconv>
#include <cstdlib>
#include <cstring>
#include <fstream>
#include <limits>
#include <optional>
#include <string>
#include <vector>

namespace cmst {
namespace {

constexpr int kAnyCores = std::numeric_limits<int>::max();

std::optional<int> count_in(const char* variable) {
  int count = 0;
  if (const char* text = std::getenv(variable))
    std::from_chars(text, text + std::strlen(text), count);
  return count > 0 ? std::optional(count) : std::nullopt;
}

int cores_by_affinity() {
  // One cpu_set_t holds 1,024 processors, and the call fails on a machine with more.
  std::vector<cpu_set_t> sets(16);
  const std::size_t bytes = sets.size() * sizeof(cpu_set_t);
  return sched_getaffinity(0, bytes, sets.data()) == 0 ? CPU_COUNT_S(bytes, sets.data()) : 1;
}

/// Version 2 of cgroups has both numbers in one file, and version 1 has a file for each.
int cores_by_quota(const std::string& group) {
  const std::string first_version = "/sys/fs/cgroup/cpu" + group;
  long quota = 0;
  long period = 0;
  if (!(std::ifstream("/sys/fs/cgroup" + group + "/cpu.max") >> quota >> period)) {
    std::ifstream(first_version + "/cpu.cfs_quota_us") >> quota;
    std::ifstream(first_version + "/cpu.cfs_period_us") >> period;
  }
  return quota > 0 && period > 0 ? static_cast<int>((quota + period - 1) / period) : kAnyCores;
}

/// The quotas of all groups above this process's own hold too.
int cores_by_cgroup() {
  int cores = cores_by_quota("");
  std::ifstream groups("/proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    const bool of_cpu = line.starts_with("0::") || line.find(":cpu,") != std::string::npos ||
                        line.find(":cpu:") != std::string::npos;
    if (!of_cpu) continue;
    for (std::string group = line.substr(std::min(line.find('/'), line.size())); group.size() > 1;
         group.erase(group.rfind('/'))) {
      cores = std::min(cores, cores_by_quota(group));
    }
  }
  return cores;
}

}  // namespace

int usable_cores() {
  return std::min(
      {cores_by_affinity(), cores_by_cgroup(), count_in("SLURM_CPUS_ON_NODE").value_or(kAnyCores)});
}

int default_threads() {
  for (const char* variable :
       {"OMPI_COMM_WORLD_RANK", "PMIX_RANK", "PMI_RANK", "PALS_RANKID", "SLURM_STEP_NUM_TASKS"}) {
    if (std::getenv(variable) != nullptr) return count_in("SLURM_CPUS_PER_TASK").value_or(1);
  }
  return usable_cores();
}

}  // namespace cmst
