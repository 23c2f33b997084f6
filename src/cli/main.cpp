#include <cstdio>
#include <cstdlib>
#include <exception>
#include <fstream>
#include <functional>
#include <memory>
#include <string>
#include <string_view>

#include "cli/console.hpp"
#include "cli/generate_command.hpp"
#include "cli/options.hpp"
#include "cli/signals.hpp"
#include "cli/solve_command.hpp"
#include "cli/status_command.hpp"
#include "cli/verify_command.hpp"
#include "model/errors.hpp"
#include "mpi/launcher.hpp"

namespace cmst::cli {
namespace {

constexpr std::string_view kUsage =
    R"(cmst: an exact solver for the capacitated minimum spanning tree problem

Usage:
  cmst solve FILE [OPTION...]           Find the cheapest tree, and prove it
  cmst verify FILE RESULT [OPTION...]   Check a tree from anywhere
  cmst status CHECKPOINT [--json]       Show where a long search stands
  cmst generate [OPTION...]             Write a seeded instance
  cmst --version

Each command has its own --help. To search on many cores: mpirun -np N cmst solve ...
)";

/// Turns what a command throws into a message and an exit code.
int guarded(const std::function<int()>& command) {
  try {
    return command();
  } catch (const std::exception& error) {
    const search::Failure failure = failure_from(error, 0);
    const bool usage = is_usage_error(error);
    tell("error: " + failure.message + (usage ? "; see --help" : ""));
    return usage || failure.bad_input ? kBadInput : kFailed;
  }
}

/// Tells a job script how far rank 0 has come, which a launcher's exit code does not. A failure
/// to write leaves the script with that code alone.
void note_stage(const std::string& stage) {
  if (const char* path = std::getenv("CMST_STAGE_FILE")) std::ofstream(path) << stage << '\n';
}

/// The process never returns from here: an engine may still be inside a step, and its memory is
/// freed faster by the kernel. The launcher passes on one rank's exit code, so the others give 0.
[[noreturn]] void solve(int argc, const char* const* argv, const mpi::Launch& launch) {
  const Stopwatch clock;
  catch_signals();
  if (launch.kind == mpi::Launch::Kind::kInsideTask && launch.speaks()) {
    tell(
        "warning: these tasks cannot reach each other and each searches alone; use srun "
        "--mpi=pmix");
  }
  if (launch.rank == 0) note_stage("joining");
  std::unique_ptr<search::Transport> transport;
  const int joined = guarded([&] {
    try {
      transport = mpi::join_job(launch);
    } catch (const InputError&) {
      if (launch.speaks()) throw;
      std::_Exit(kDone);
    }
    return kDone;
  });
  if (joined != kDone) {
    if (launch.speaks()) note_stage("exit " + std::to_string(joined));
    std::_Exit(joined);
  }
  std::_Exit(guarded([&]() -> int {
    if (transport && transport->rank() != 0) {
      serve(*transport, signal_caught, WorkerThread::Parting::kAbandon);
      return kDone;
    }
    note_stage("running");
    OtherRanks others(transport.get());
    const int code = guarded([&] { return solve_command(argc, argv, clock, others); });
    note_stage("exit " + std::to_string(code));
    // After a signal ranks may be dead already, and this one has little time left.
    others.dismiss(code == kStoppedBySignal ? 0.3 : 10);
    return code;
  }));
}

int dispatch(int argc, const char* const* argv) {
  const std::string command = argc > 0 ? argv[0] : "";
  const mpi::Launch launch = mpi::detect_launch();
  if (command == "solve") solve(argc, argv, launch);
  if (launch.kind == mpi::Launch::Kind::kParallel && launch.rank > 0) return kDone;
  if (command == "verify") return verify_command(argc, argv);
  if (command == "status") return status_command(argc, argv);
  if (command == "generate") return generate_command(argc, argv);
  if (command == "--version" || command == "--help" || command == "-h" || command == "help") {
    print_result(command == "--version" ? "cmst " CMST_VERSION "\n" : kUsage);
    return kDone;
  }
  if (argc > 0) {
    throw InputError("'" + command +
                     "' is not one of the commands solve, verify, status, generate");
  }
  std::fwrite(kUsage.data(), 1, kUsage.size(), stderr);
  return kBadInput;
}

}  // namespace
}  // namespace cmst::cli

int main(int argc, char** argv) {
  return cmst::cli::guarded([=] { return cmst::cli::dispatch(argc - 1, argv + 1); });
}
