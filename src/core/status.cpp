#include "core/status.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "core/checkpoints.hpp"
#include "core/forecast.hpp"
#include "core/quantities.hpp"
#include "core/result.hpp"
#include "core/runs.hpp"
#include "io/describe.hpp"
#include "io/text/mention.hpp"
#include "io/text/text.hpp"
#include "search/ledger.hpp"
#include "solve/checkpoint_file.hpp"

namespace cmst::core {
namespace {

Fact real_fact(const std::string& label, const std::string& key, std::optional<double> value,
               std::string (*format)(double)) {
  if (!value || !std::isfinite(*value)) return {label, key, {"unknown"}, "null"};
  return {label, key, {format(*value)}, fmt::format("{}", *value)};
}

std::string option_of(const search::Identity& identity, const std::string& name) {
  const auto found = std::ranges::find(identity.options, name, &search::Identity::Option::name);
  return found == identity.options.end() ? "-" : found->value;
}

std::string algorithm_of(const search::Checkpoint& checkpoint) {
  const std::string& chosen = checkpoint.state.announcement.algorithm;
  return chosen.empty() ? option_of(checkpoint.identity, "algorithm") : chosen;
}

Facts facts_of(const search::Checkpoint& checkpoint, const std::string& status) {
  const auto& [identity, state] = checkpoint;
  const Cost cost = state.incumbent.cost;
  search::Outlook open = search::outlook_of(state.open);
  open.bound = state.bound;
  std::optional<double> gap;
  if (cost != kNoTree) gap = io::relative_gap(cost, state.bound);
  search::Standing standing;
  standing.seconds = state.seconds;
  standing.nodes = state.nodes;
  standing.open = open;
  standing.cost = cost;
  const bool foreseeable =
      state.open.empty() || seeks_proof(option_of(identity, "algorithm"), identity.vertices);
  const Forecast guess = foreseeable ? forecast(standing, state.history) : Forecast{};
  const std::optional<Forecast::Range> range = guess.range();
  const auto if_known = [&range](double seconds) {
    return range ? fmt::format("{}", seconds) : "null";
  };
  const auto [least, most] = range.value_or(Forecast::Range{0, 0});
  const std::string unknown = foreseeable ? "unknown: there is no evidence yet" : "unknown";
  const std::string explored = range ? format_percent(guess.done) : "unknown";
  const std::string left = range ? format_rough_range(least, most) : unknown;
  return {
      word_fact("Status", "status", status),
      word_fact("Instance", "instance", identity.instance),
      number_fact("Capacity", "capacity", io::printable(option_of(identity, "capacity"))),
      word_fact("Algorithm", "algorithm", algorithm_of(checkpoint)),
      number_fact("Best cost", "cost", format_scaled(cost, identity.cost_decimals)),
      number_fact("Lower bound", "lower_bound", format_scaled(state.bound, identity.cost_decimals)),
      state.cutoff == kNoTree
          ? Fact{"", "cutoff", {}, "null"}
          : number_fact("Cutoff", "cutoff", format_scaled(state.cutoff, identity.cost_decimals)),
      real_fact("Gap", "gap", gap, format_percent),
      {"Explored share", "explored", {explored}, fmt::format("{}", guess.done)},
      number_fact("Open prefixes", "open_prefixes", std::to_string(open.prefixes)),
      number_fact("Nodes", "nodes", std::to_string(state.nodes)),
      real_fact("Time spent", "seconds", state.seconds, format_duration),
      {"Time left (rough estimate)",
       "rough_seconds_left",
       {left},
       if_known(guess.seconds_left.value_or(0))},
      {"", "least_seconds_left", {}, if_known(least)},
      {"", "most_seconds_left", {}, if_known(most)}};
}

/// Reads the instance again as the search read it, but for the options that are given now.
DatasetPtr saved_dataset(const Specification& specification, const std::string& path,
                         const search::Identity& saved) {
  SavedInput input = saved_input(saved);
  if (input.path.empty()) {
    throw InputError(
        fmt::format("{} needs the instance, and the checkpoint {} does not say where that is; give "
                    "the instance "
                    "after the checkpoint, with the options that it was solved with",
                    io::mention("output"), path));
  }
  const Arguments& given = specification.instance_arguments;
  std::erase_if(input.arguments, [&given](const auto& argument) {
    return std::ranges::count(given, argument.first, &Arguments::value_type::first) > 0;
  });
  input.arguments.insert(input.arguments.end(), given.begin(), given.end());
  Specification reading = specify(kRead, input.arguments);
  reading.reading.rules.from_file = !predates_rules(saved);
  return build(reading, input.path);
}

}  // namespace

Facts status(const Specification& specification, const std::string& checkpoint, DatasetPtr dataset,
             const Notify& tell) {
  const std::string path = checkpoint_target(checkpoint);
  const char* const unfinished = CheckpointLock::held(path) ? "running" : "stopped";
  const search::Checkpoint saved = read_checkpoint(path, tell).checkpoint;
  const Tree& tree = saved.state.incumbent;
  const std::optional<search::Ending> conclusion = saved.state.conclusion();
  const std::string word = conclusion || saved.state.open.empty()
                               ? status_name(conclusion.value_or(search::Ending::kLimit))
                               : unfinished;
  if (specification.outputs.empty()) return facts_of(saved, word);

  if (!tree.exists()) throw InputError("the checkpoint " + checkpoint + " holds no tree to write");
  if (!dataset) dataset = saved_dataset(specification, checkpoint, saved.identity);
  if (!belongs_to(saved.identity, *dataset)) {
    throw InputError(
        fmt::format("the checkpoint {} belongs to another instance than {} as it is read now; give "
                    "the instance "
                    "after the checkpoint, with the options that it was solved with",
                    checkpoint, dataset->name));
  }
  io::require_valid(checkpoint, io::check_saved_tree(tree, *dataset));
  Specification files = specification;
  files.checkpoint = checkpoint;
  Result result = result_without_search(dataset, RunFiles(files, *dataset), word);
  report_state(saved.state, result.report);
  record_in(saved.identity, saved.state).describe(result.report);
  result.report.algorithm = algorithm_of(saved);
  lay_detours(result);
  write_outputs(result, tell);
  return facts_of(saved, word);
}

}  // namespace cmst::core
