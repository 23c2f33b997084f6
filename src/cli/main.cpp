#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <memory>
#include <string>
#include <string_view>

#include "cli/command_line.hpp"
#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/greeting.hpp"
#include "cli/help.hpp"
#include "cli/signals.hpp"
#include "model/errors.hpp"
#include "mpi/launcher.hpp"
#include "solve/memory.hpp"

namespace cmst::cli {
namespace {

using Words = std::span<const char* const>;

/// Tells a job script how far rank 0 has come, which a launcher's exit code does not. A failure
/// to write leaves the script with that code alone.
void note_stage(const std::string& stage) {
  if (const char* path = std::getenv("CMST_STAGE_FILE")) std::ofstream(path) << stage << '\n';
}

/// What the environment says of the launcher, unless the words have --alone. A fault in them is
/// reported later, and then by one rank only.
mpi::Launch launch_for(const Command& command, Words words) {
  try {
    core::Arguments arguments = split(command.id, words).arguments;
    std::erase_if(arguments, [](const auto& argument) { return argument.first != "alone"; });
    if (core::specify(core::kSolve, arguments).alone) return {};
  } catch (const InputError&) {
    return mpi::detect_launch();
  }
  return mpi::detect_launch();
}

[[noreturn]] void refuse_together(const mpi::Launch& launch, const std::string& why) {
  if (launch.rank == 0) {
    tell("error: " + why);
    note_stage("exit " + std::to_string(kBadInput));
  }
  std::_Exit(kBadInput);
}

/// The process never returns from here: an engine may still be inside a step, and its memory is
/// freed faster by the kernel. A launcher passes on one rank's exit code, so the others give 0,
/// unless a script of their own goes on from there.
[[noreturn]] void search_together(const Command& command, Words words) {
  const mpi::Launch launch = launch_for(command, words);
  core::Caller caller = console_caller();
  catch_signals();
  if (launch.kind == mpi::Launch::Kind::kInsideTask && launch.speaks()) {
    tell(
        "warning: these tasks cannot reach each other and each searches alone; use srun "
        "--mpi=pmix, or say so with --alone");
  }
  if (mpi::has_joined_before(launch)) {
    refuse_together(launch,
                    "these ranks have searched together before, and MPI lets them do so only once; "
                    "start the launcher anew for each search, or give each rank --alone");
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
    if (transport) {
      const Agreement agreement = greet(*transport, words);
      if (!agreement.conflict.empty()) {
        transport->close();
        refuse_together(launch, agreement.conflict);
      }
      caller.memory_limit = agreement.memory_limit;
    }
    if (transport && transport->rank() != 0) {
      const int code = serve(*transport, signal_caught, Parting::kAbandon);
      return launch.in_script ? code : kDone;
    }
    note_stage("running");
    OtherRanks others(transport.get());
    caller.others = &others;
    const int code = guarded([&] { return run(command, words, caller); });
    note_stage("exit " + std::to_string(code));
    // After a signal ranks may be dead already, and this one has little time left.
    others.dismiss(code == kStoppedBySignal ? 0.3 : 10, code);
    return code;
  }));
}

void discard_results_to_launcher() {
  struct stat output {};
  if (fstat(STDOUT_FILENO, &output) == 0 && S_ISREG(output.st_mode)) return;
  dup2(open("/dev/null", O_WRONLY | O_CLOEXEC), STDOUT_FILENO);
}

int dispatch(Words words) {
  const auto word = [words](std::size_t place) {
    return std::string_view(place < words.size() ? words[place] : "");
  };
  const std::string_view first = word(0);
  const mpi::Launch launch = mpi::detect_launch();
  const auto is_run = [](std::string_view text) {
    return text == "--run" || text.starts_with("--run=");
  };
  if (first == "solve" || (first == "batch" && std::ranges::any_of(words, is_run)))
    search_together(command_named(first), words.subspan(1));
  if (launch.kind == mpi::Launch::Kind::kParallel && launch.rank > 0 && !launch.in_script &&
      first != "batch") {
    // The launcher merges what its ranks print. Their files may differ, so each still does the
    // work.
    if (std::ranges::count(commands(), first, &Command::name) == 0) return kDone;
    discard_results_to_launcher();
  }
  if (words.empty()) {
    std::fputs(overview().c_str(), stderr);
    return kBadInput;
  }
  if (first == "--help" || first == "-h" || first == "help") {
    print_result(overview());
  } else if (first == "--version") {
    print_result("cmst " + std::string(core::version()) + "\n");
  } else if (first == "--manual") {
    print_result(manual());
  } else if (first == "--complete") {
    print_result(completions(word(1), word(2)));
  } else {
    return run(command_named(first), words.subspan(1));
  }
  return kDone;
}

}  // namespace
}  // namespace cmst::cli

int main(int argc, char** argv) {
  cmst::keep_freed_memory();
  return cmst::cli::guarded([=] { return cmst::cli::dispatch({argv + 1, argv + argc}); });
}
