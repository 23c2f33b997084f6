#include "mpi/launcher.hpp"

#include <dlfcn.h>
#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <charconv>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <initializer_list>
#include <stdexcept>
#include <string>

#include "model/errors.hpp"
#include "mpi/module.hpp"

namespace cmst::mpi {
namespace {

/// The number in the first of these variables that is set, or -1.
int number_from(std::initializer_list<const char*> variables) {
  int number = -1;
  for (const char* variable : variables) {
    if (const char* text = std::getenv(variable)) {
      std::from_chars(text, text + std::strlen(text), number);
      break;
    }
  }
  return number;
}

/// Defaults for Open MPI. What the user or the site has put in the environment stands.
void tune_open_mpi() {
  // Ranks sleep between polls; a yield inside one would hand the core to the search for a slice.
  setenv("OMPI_MCA_mpi_yield_when_idle", "0", 0);
  // A process that finds itself alone needs no daemon, and leaves none behind.
  setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
}

/// Whether this process's parent is one of the programs by which launchers start their ranks.
bool is_child_of_launcher() {
  std::string parent;
  std::ifstream("/proc/" + std::to_string(getppid()) + "/comm") >> parent;
  return std::ranges::any_of(
      std::initializer_list<std::string_view>{"mpirun", "mpiexec", "orte", "prte", "hydra_",
                                              "pmi_proxy", "slurmstepd", "palsd"},
      [&parent](std::string_view name) { return parent.starts_with(name); });
}

std::unique_ptr<search::Transport> start_mpi() {
  tune_open_mpi();
  const auto folder = std::filesystem::read_symlink("/proc/self/exe").parent_path();
  auto path = folder / CMST_MODULE_NAME;
  if (!std::filesystem::exists(path)) path = folder / CMST_INSTALLED_MODULES / CMST_MODULE_NAME;
  if (!std::filesystem::exists(path)) {
    throw std::runtime_error(
        "cannot load MPI: " CMST_MODULE_NAME
        " is not installed with this program. If it came from "
        "pip, install Open MPI with its headers (libopenmpi-dev), and then cmst again");
  }
  // Global, since Open MPI's own plug-ins look for its symbols.
  void* module = dlopen(path.c_str(), RTLD_LAZY | RTLD_GLOBAL);
  void* entry = module != nullptr ? dlsym(module, "cmst_open_transport") : nullptr;
  if (entry == nullptr) throw std::runtime_error(std::string("cannot load MPI: ") + dlerror());
  return std::unique_ptr<search::Transport>(
      reinterpret_cast<decltype(&cmst_open_transport)>(entry)());
}

[[noreturn]] void refuse(const Launch& launch) {
  throw InputError("the launcher does not match the MPI that cmst was built with: it started " +
                   (launch.ranks > 1 ? std::to_string(launch.ranks) : "several") +
                   " processes (see " + launch.variable +
                   "), but they cannot reach each other; use that MPI's own mpirun, or srun "
                   "--mpi=pmix. With --alone, each searches by itself");
}

}  // namespace

Launch detect_launch() {
  using enum Launch::Kind;
  const int ranks = number_from({"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"});
  for (const char* variable : {"OMPI_COMM_WORLD_RANK", "PMIX_RANK", "PMI_RANK", "PALS_RANKID"}) {
    const int rank = number_from({variable});
    if (rank < 0) continue;
    if (rank == 0 && ranks == 1) return {};
    return {kParallel, rank, ranks > rank ? ranks : 0, variable, !is_child_of_launcher()};
  }
  const int task = number_from({"SLURM_PROCID"});
  if (task < 0 || ranks < 2) return {};
  const bool is_task = number_from({"SLURM_TASK_PID"}) == getpid();
  return {is_task ? kUnconnected : kInsideTask, task, ranks, "SLURM_PROCID"};
}

// A PMI server has then closed the rank's socket. Under PMIx each process leaves a mark in the
// server's folder, which goes when the job ends.
bool has_joined_before(const Launch& launch) {
  if (!launch.in_script) return false;
  const char* folder = std::getenv("PMIX_SERVER_TMPDIR");
  const char* job = std::getenv("PMIX_NAMESPACE");
  if (folder == nullptr || job == nullptr) {
    pollfd server = {number_from({"PMI_FD"}), POLLRDHUP, 0};
    return poll(&server, 1, 0) == 1 && (server.revents & POLLRDHUP) != 0;
  }
  const std::string mark =
      std::string(folder) + "/cmst-joined-" + job + "-" + std::to_string(launch.rank);
  const int file = open(mark.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
  if (file < 0) return errno == EEXIST;
  close(file);
  return false;
}

std::unique_ptr<search::Transport> join_job(const Launch& launch) {
  if (launch.kind == Launch::Kind::kUnconnected) refuse(launch);
  if (launch.kind != Launch::Kind::kParallel) return nullptr;
  std::unique_ptr<search::Transport> transport = start_mpi();
  // An MPI that does not know the launcher makes each process a job of its own.
  if (transport->ranks() == 1 && (launch.ranks > 1 || launch.rank > 0)) {
    transport->close();
    refuse(launch);
  }
  return transport;
}

}  // namespace cmst::mpi
