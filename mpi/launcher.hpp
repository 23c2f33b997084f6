#pragma once

#include <memory>
#include <string>

#include "search/transport.hpp"

namespace cmst::mpi {

/// What the environment says of how this process was started. MPI is not needed to tell.
struct Launch {
  enum class Kind {
    kAlone,
    /// One of several ranks, with a way to find each other.
    kParallel,
    /// One of several tasks that srun started with no such way.
    kUnconnected,
    /// Started by such a task, whose shell or script may well give each search its own instance.
    kInsideTask,
  };

  Kind kind = Kind::kAlone;
  int rank = 0;
  /// 0 if the launcher does not say.
  int ranks = 1;
  /// The variable that gave the rank, which shows what launcher this is.
  std::string variable;
  /// Whether a script stands between the launcher and this rank, and so sees its exit code.
  bool in_script = false;

  /// Whether this is the one process that reports a fault which all have. Rank 0 cannot know that
  /// there are others unless it is told their number.
  bool speaks() const { return rank == (ranks > 0 ? 0 : 1); }
};
Launch detect_launch();

/// Whether an earlier process of this rank's script has joined the job, after which MPI would
/// crash. To be asked once, before joining.
bool has_joined_before(const Launch& launch);

/// Loads the MPI module and joins the job; null for a process that is meant to search alone.
/// Throws InputError if the launcher does not match the MPI, and else std::runtime_error.
std::unique_ptr<search::Transport> join_job(const Launch& launch);

}  // namespace cmst::mpi
