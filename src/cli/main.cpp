#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <memory>
#include <string>
#include <string_view>

#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/help.hpp"
#include "cli/signals.hpp"
#include "model/errors.hpp"
#include "mpi/launcher.hpp"

namespace cmst::cli {
namespace {

using Words = std::span<const char* const>;

/// Tells a job script how far rank 0 has come, which a launcher's exit code does not. A failure
/// to write leaves the script with that code alone.
void note_stage(const std::string& stage) {
  if (const char* path = std::getenv("CMST_STAGE_FILE")) std::ofstream(path) << stage << '\n';
}

/// The process never returns from here: an engine may still be inside a step, and its memory is
/// freed faster by the kernel. The launcher passes on one rank's exit code, so the others give 0.
[[noreturn]] void search_together(const Command& command, Words words, const mpi::Launch& launch) {
  core::Caller caller = console_caller();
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
      serve(*transport, signal_caught, Parting::kAbandon);
      return kDone;
    }
    note_stage("running");
    OtherRanks others(transport.get());
    caller.others = &others;
    const int code = guarded([&] { return run(command, words, caller); });
    note_stage("exit " + std::to_string(code));
    // After a signal ranks may be dead already, and this one has little time left.
    others.dismiss(code == kStoppedBySignal ? 0.3 : 10);
    return code;
  }));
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
    search_together(command_named(first), words.subspan(1), launch);
  if (launch.kind == mpi::Launch::Kind::kParallel && launch.rank > 0 && first != "batch")
    return kDone;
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
  return cmst::cli::guarded([=] { return cmst::cli::dispatch({argv + 1, argv + argc}); });
}
