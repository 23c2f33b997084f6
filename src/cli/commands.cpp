#include "cli/commands.hpp"

#include <fmt/format.h>

#include <array>

#include "batch/results_table.hpp"
#include "cli/batch_command.hpp"
#include "cli/command_line.hpp"
#include "cli/console.hpp"
#include "cli/help.hpp"
#include "core/export.hpp"
#include "core/generate.hpp"
#include "core/inspect.hpp"
#include "core/status.hpp"
#include "core/verify.hpp"
#include "io/text/text.hpp"
#include "io/write/verdict_writer.hpp"
#include "io/write/write_report.hpp"
#include "model/errors.hpp"

namespace cmst::cli {
namespace {

using core::Specification;
using Files = std::vector<std::string>;

void tell_all(const std::vector<std::string>& notices) {
  for (const std::string& notice : notices) tell(notice);
}

core::DatasetPtr build_and_tell(const Specification& specification, const std::string& path) {
  core::DatasetPtr dataset = core::build(specification, path);
  tell_all(dataset->notices);
  return dataset;
}

void print_facts(const Specification& specification, const core::Facts& facts) {
  print_result(specification.json ? to_json(facts) : to_text(facts));
}

int solve(Specification& specification, const Files& files, const core::Caller& caller) {
  const core::DatasetPtr dataset = build_and_tell(specification, files[0]);
  if (specification.dry_run) {
    const std::optional<std::string> why = core::rehearse(specification, dataset, tell);
    tell(why.value_or("the search could start; nothing was searched or written"));
    return why ? kNoFeasibleTree : kDone;
  }
  const core::Result result = core::solve(specification, dataset, caller);
  bool written = true;
  try {
    write_outputs(result, tell);
  } catch (const std::exception& error) {
    tell(std::string("error: ") + error.what());
    written = false;
  }
  if (result.report.ranks > 1) wait_for_standard_error();
  print_result(io::render(specification.json ? "json" : "summary", *result.dataset, result.report));
  return written ? exit_code_of(result) : kFailed;
}

int inspect(Specification& specification, const Files& files, const core::Caller& /*caller*/) {
  specification.reading.needs_capacity = false;
  const auto [facts, infeasible] =
      core::inspect(specification, build_and_tell(specification, files[0]), tell);
  print_facts(specification, facts);
  return infeasible ? kNoFeasibleTree : kDone;
}

int verify(Specification& specification, const Files& files, const core::Caller& /*caller*/) {
  const core::DatasetPtr dataset = build_and_tell(specification, files[0]);
  const io::CheckedTree checked = core::check_tree_file(files[1], *dataset, specification.tree);
  tell_all(checked.notices);
  core::write_checked_tree(specification, dataset, files[1], checked, tell);
  print_result(specification.json ? io::verdict_to_json(*dataset, checked)
                                  : io::verdict_to_text(*dataset, checked));
  return checked.valid() ? kDone : kFailed;
}

int status(Specification& specification, const Files& files, const core::Caller& /*caller*/) {
  if (batch::is_table(files[0])) {
    if (files.size() > 1 || specification.json || !specification.outputs.empty())
      throw InputError("the status of a batch takes its table alone, and no options");
    print_result(batch::show_standings(files[0]));
    return kDone;
  }
  core::DatasetPtr dataset;
  if (files.size() == 1) {
    tell_all(specification.notices);
  } else if (specification.outputs.empty()) {
    throw InputError(
        "status takes one checkpoint; a second file is the instance, which only -o needs");
  } else {
    dataset = build_and_tell(specification, files[1]);
  }
  print_facts(specification, core::status(specification, files[0], dataset, tell));
  return kDone;
}

int export_to(Specification& specification, const Files& files, const core::Caller& /*caller*/) {
  core::export_instance(specification, *build_and_tell(specification, files[0]));
  return kDone;
}

int generate(Specification& specification, const Files& /*files*/, const core::Caller& /*caller*/) {
  tell_all(specification.notices);
  const std::string instance = core::generate(specification);
  if (specification.outputs.empty()) print_result(instance);
  return kDone;
}

constexpr auto kCommands = std::to_array<Command>({
    {"solve", core::kSolve, "FILE", 1, 1, "Find the cheapest tree, and prove it",
     "Finds the cheapest capacitated spanning tree, and proves that no tree costs less. FILE holds "
     "sites, edges or costs, as CSV, Excel, GeoJSON, KML, windIO or a benchmark format.",
     "  cmst solve farm.csv -Q 8 -o farm.svg\n"
     "  mpirun -np 8 cmst solve capmst1.txt --name te80-2 -Q 10 --checkpoint te80-2.ckpt\n\n"
     "Exit codes: 0 optimal or a limit reached, 1 failure, 2 bad options, input or checkpoint,\n"
     "3 no feasible tree, 75 stopped by a signal with all files written.\n",
     solve},
    {"batch", core::kBatch, "CASES", 1, 1, "Solve a list of cases into one table",
     "Solves each row of CASES, a table with a column file and any options of solve as further "
     "columns. An option that is given here holds for each row without a value of its own. A "
     "second call makes only the runs that failed or are missing, and resumes those that were "
     "stopped. In the name of a file that a run writes, {run} stands for the run's name.",
     "  cmst batch cases.csv -o results.csv --vary seed=1,2,3 --time-limit 10m\n"
     "  cmst status results.csv\n\n"
     "Exit codes: 0 all runs finished, 1 some have the status error, 2 bad options or list,\n"
     "75 stopped by a signal.\n",
     nullptr},
    {"inspect", core::kInspect, "FILE", 1, 1, "Show how a file is read, without a search",
     "Takes the options of solve, checks them, and says what was read from FILE and what was "
     "guessed. "
     "It does not search. It draws the sites to an output that ends in .svg, and writes no other "
     "file.",
     "  cmst inspect farm.xlsx -Q 8 -o sites.svg\n", inspect},
    {"verify", core::kVerify, "FILE TREE", 2, 2, "Check and price a tree from anywhere",
     "Checks a tree against the instance in FILE and the rules, and computes its cost. TREE is a "
     "JSON, "
     "GeoJSON or windIO result, a checkpoint, a list of edges, an array of parents, or a line of "
     "terminals for each subtree. The exit code is 0 for a valid tree, and 1 for another.",
     "  cmst verify farm.csv layout.json -Q 8 --no-crossings\n", verify},
    {"status", core::kStatus, "CHECKPOINT [FILE]", 1, 2, "Show where a long search stands",
     "Shows where a search stands, also while it runs. With -o it writes the best tree so far, and "
     "for "
     "that it reads the instance again as the search did. Give FILE and its options only if the "
     "instance has moved, or the checkpoint does not name it. Given the table of a batch, it shows "
     "where all its runs stand.",
     "  cmst status farm.ckpt -o best.svg\n", status},
    {"export", core::kExport, "FILE", 1, 1, "Write an instance for another program",
     "Writes the instance in FILE as it was read. A .vrp file holds its matrix and its demands as "
     "whole numbers. An .lp or .mps file holds a flow model for a MIP solver. None holds rules.",
     "  cmst export farm.xlsx -Q 8 -o farm.vrp -o farm.lp\n", export_to},
    {"generate", core::kGenerate, "", 0, 0, "Write a random instance",
     "Writes a random instance in OR-Library's format, or with its points in TSPLIB's.",
     "  cmst generate --family tc -n 80 -Q 5 -o tc80.txt\n", generate},
});

}  // namespace

int exit_code_of(const core::Result& result) {
  if (result.ending == search::Ending::kInfeasible) return kNoFeasibleTree;
  if (result.ending != search::Ending::kInterrupted) return kDone;
  // Code 75 invites a restart, which without a saved checkpoint would only repeat this run.
  if (!result.saved)
    throw std::runtime_error("stopped by a signal, but the checkpoint was not saved");
  return kStoppedBySignal;
}

std::span<const Command> commands() { return kCommands; }

const Command& command_named(std::string_view name) {
  std::string names;
  for (const Command& command : kCommands) {
    if (command.name == name) return command;
    names.append(names.empty() ? "" : ", ").append(command.name);
  }
  throw InputError(io::quote(name) + " is not one of the commands " + names);
}

int run(const Command& command, std::span<const char* const> words, const core::Caller& caller) {
  const CommandLine line = split(command.id, words);
  if (line.help) {
    print_result(help(command));
    return kDone;
  }
  if (line.files.size() < command.least_files || line.files.size() > command.most_files) {
    throw InputError(fmt::format("cmst {0} takes {1}, but got {2}; see cmst {0} --help",
                                 command.name,
                                 command.most_files == 0 ? "options only" : command.operands,
                                 line.files.empty() ? "no file" : io::quote_all(line.files)));
  }
  if (command.id == core::kBatch)
    return run_batch(batch::Request(line.files[0], line.arguments), caller);
  Specification specification = core::specify(command.id, line.arguments);
  return command.run(specification, line.files, caller);
}

}  // namespace cmst::cli
