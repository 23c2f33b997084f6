#include "cli/solve_command.hpp"

#include <cstdio>

#include "cli/console.hpp"
#include "cli/signals.hpp"
#include "cli/solve_dataset.hpp"
#include "io/write/write_report.hpp"

namespace cmst::cli {
namespace {

/// Tries every destination, so that one that fails does not take the result with it.
bool deliver(const SolveOptions& options, const io::Dataset& dataset, const io::Report& report) {
  bool delivered = true;
  for (const std::string& output : options.outputs) {
    try {
      io::write_report(output, dataset, report);
    } catch (const std::exception& error) {
      tell(std::string("error: ") + error.what());
      delivered = false;
    }
  }
  print_result(options.json ? io::to_json(dataset, report) : io::to_summary(dataset, report));
  return delivered;
}

}  // namespace

int solve_command(int argc, const char* const* argv, const Stopwatch& clock, OtherRanks& others) {
  std::optional<SolveOptions> parsed = solve_options(argc, argv);
  if (!parsed) return kDone;
  parsed->reading.rules.from_file = !predates_rules(parsed->checkpoint);
  const SolveOptions& options = *parsed;
  const auto dataset =
      std::make_shared<io::Dataset>(io::read_dataset(options.file, options.reading));
  for (const std::string& notice : dataset->notices) tell(notice);
  Run run;
  run.clock = clock;
  run.parting = WorkerThread::Parting::kAbandon;
  run.interrupted = signal_caught;
  const auto show = [](const std::string& text) { std::fputs(text.c_str(), stderr); };
  const Solved solved = solve_dataset(options, dataset, std::move(run), {tell, show}, others);
  if (!deliver(options, *dataset, solved.report)) return kFailed;

  if (solved.ending == search::Ending::kInfeasible) return kNoFeasibleTree;
  if (solved.ending != search::Ending::kInterrupted) return kDone;
  // Code 75 invites a restart, which without a saved checkpoint would only repeat this run.
  if (!solved.saved)
    throw std::runtime_error("stopped by a signal, but the checkpoint was not saved");
  return kStoppedBySignal;
}

}  // namespace cmst::cli
