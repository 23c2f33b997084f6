#include "cli/solve_dataset.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <system_error>

#include "cli/forecast.hpp"
#include "cli/progress_table.hpp"
#include "cli/quantities.hpp"
#include "cli/run_report.hpp"
#include "io/describe.hpp"
#include "io/near_sites.hpp"
#include "io/read_tree/read_tree.hpp"
#include "io/text/text.hpp"
#include "io/write/write_report.hpp"
#include "solve/checkpoint_file.hpp"
#include "solve/settings.hpp"

namespace cmst::cli {
namespace {

constexpr const char* kRulesOption = "rules";

search::Identity identity_of(const io::Dataset& dataset, const SolveOptions& options) {
  const EngineSettings& engine = options.engine;
  const Problem& problem = dataset.problem;
  search::Identity identity{.instance = dataset.name,
                            .cost_decimals = dataset.cost_decimals,
                            .vertices = problem.size(),
                            .fingerprint = search::fingerprint(problem),
                            .options = {{"capacity", io::format_load(dataset, problem.capacity())},
                                        {"algorithm", std::string(name_of(engine.algorithm))}}};
  if (engine.algorithm == EngineSettings::Algorithm::kPartition) {
    identity.options.push_back({"penalty", std::string(name_of(engine.penalty))});
    identity.options.push_back({"the central-arc rule", engine.central_arc_rule ? "on" : "off"});
  }
  if (!options.reading.rules.from_file) return identity;
  std::string rules;
  for (const RulePtr& rule : problem.rules())
    rules.append(rules.empty() ? "" : ", ").append(rule->name());
  identity.options.push_back({kRulesOption, rules.empty() ? "none" : rules});
  return identity;
}

void check_outputs(const SolveOptions& options, const io::Dataset& dataset) {
  const auto full_path = [](const std::string& path) {
    std::error_code ignored;
    return std::filesystem::weakly_canonical(std::filesystem::absolute(path), ignored);
  };
  for (const std::string& output : options.outputs) {
    io::check_report_path(output, dataset);
    if (!options.checkpoint.empty() && full_path(output) == full_path(options.checkpoint)) {
      throw InputError(output + " cannot be both the checkpoint and a result");
    }
  }
}

/// Reads and checks all that the search needs but the checkpoint.
void plan_run(const SolveOptions& options, const std::shared_ptr<const io::Dataset>& dataset,
              const Voice& voice, Run& run) {
  run.problem = {dataset, &dataset->problem};
  run.engine = options.engine;
  run.limits = options.limits;
  if (const auto obstacle = find_obstacle(dataset->problem)) {
    voice.tell(io::describe(*dataset, *obstacle));
    if (dataset->rules_from_file)
      voice.tell("--zones none and --cables none ignore the file's own");
    run.start = search::State::infeasible();
    return;
  }
  if (!options.initial.empty()) run.initial = io::read_valid_tree(options.initial, *dataset);
  if (!options.debug_tree.empty()) {
    run.engine.debug_tree = io::read_valid_tree(options.debug_tree, *dataset).parent;
  }
  require_applicable(dataset->problem, run.engine);
}

Outcome run_showing_progress(Run run, const io::Dataset& dataset, const Voice& voice,
                             OtherRanks& others) {
  voice.show(fmt::format("{}: {} terminals, capacity {}, {} {}\n", io::printable(dataset.name),
                         dataset.problem.terminals(),
                         io::format_load(dataset, dataset.problem.capacity()), others.ranks(),
                         others.ranks() == 1 ? "rank" : "ranks"));
  ProgressTable table(dataset.cost_decimals, run.start,
                      seeks_proof(name_of(run.engine.algorithm), dataset.problem.size()));
  run.on_standing = [&, watch = std::move(run.on_standing)](const search::Standing& standing) {
    voice.show(table.update(standing));
    if (watch) watch(standing);
  };
  run.on_announcement = [&voice](const search::Announcement& choice) {
    voice.show(fmt::format("cmst: auto chose {}: {}\n", choice.algorithm, choice.reason));
  };
  Outcome outcome = run_search(std::move(run), others);
  voice.show(table.flush());
  return outcome;
}

}  // namespace

bool predates_rules(const std::string& path) {
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(path, ignored)) return false;
  try {
    const search::Identity saved =
        read_checkpoint(path, [](const std::string&) {}).checkpoint.identity;
    return std::ranges::none_of(saved.options,
                                [](const auto& option) { return option.name == kRulesOption; });
  } catch (const InputError&) {
    return false;
  }
}

Solved solve_dataset(const SolveOptions& options, const std::shared_ptr<io::Dataset>& dataset,
                     Run run, const Voice& voice, OtherRanks& others) {
  check_outputs(options, *dataset);
  plan_run(options, dataset, voice, run);

  std::optional<CheckpointFile> checkpoint;
  if (!options.checkpoint.empty() && !run.start.open.empty()) {
    checkpoint.emplace(options.checkpoint, identity_of(*dataset, options), dataset->problem,
                       voice.tell);
    if (std::optional<search::State> resumed = checkpoint->take_resumed()) {
      run.start = std::move(*resumed);
      voice.tell(fmt::format("resuming from {} after {}, with {} open prefixes", options.checkpoint,
                             format_duration(run.start.seconds), run.start.open.size()));
    }
    run.checkpoint_every = options.checkpoint_every;
    run.on_checkpoint = [&](search::State state) { checkpoint->save_soon(std::move(state)); };
  }

  const bool searching = !run.start.open.empty();
  const Outcome outcome = searching && !options.quiet
                              ? run_showing_progress(std::move(run), *dataset, voice, others)
                              : run_search(std::move(run), others);
  if (!others.fault().empty())
    voice.tell("stopping, since a rank cannot be reached: " + others.fault());
  const bool saved = !searching || !checkpoint || checkpoint->save_now(outcome.state);
  if (std::string near = io::note_near_sites(*dataset, outcome.state.incumbent); !near.empty()) {
    voice.tell(near);
    dataset->notices.push_back(std::move(near));
  }
  return {report_of(outcome, options, others.ranks()), outcome.ending, saved};
}

}  // namespace cmst::cli
