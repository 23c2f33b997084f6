#include "solve/cores.hpp"

#include <sched.h>

#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "solve/system.hpp"

namespace cmst {
namespace {

constexpr int kAnyCores = std::numeric_limits<int>::max();

int cores_by_affinity() {
  // One cpu_set_t holds 1,024 processors, and the call fails on a machine with more.
  std::vector<cpu_set_t> sets(16);
  const std::size_t bytes = sets.size() * sizeof(cpu_set_t);
  return sched_getaffinity(0, bytes, sets.data()) == 0 ? CPU_COUNT_S(bytes, sets.data()) : 1;
}

/// Version 2 of cgroups has both numbers in one file, and version 1 has a file for each.
int cores_by_cgroup() {
  int cores = kAnyCores;
  for (const std::string& group : cgroup_folders("cpu")) {
    long quota = 0;
    long period = 0;
    if (!(std::ifstream(group + "/cpu.max") >> quota >> period)) {
      std::ifstream(group + "/cpu.cfs_quota_us") >> quota;
      std::ifstream(group + "/cpu.cfs_period_us") >> period;
    }
    if (quota > 0 && period > 0)
      cores = std::min(cores, static_cast<int>((quota + period - 1) / period));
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
