#pragma once

namespace cmst {

/// The cores that this process may use: by its affinity, by the quotas of its cgroup, and by its
/// SLURM job.
int usable_cores();

/// The threads of a search whose user has named no number. A launcher may have put a process on
/// each core, so under one that is SLURM_CPUS_PER_TASK, or else 1.
int default_threads();

}  // namespace cmst
