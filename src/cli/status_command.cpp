#include "cli/status_command.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>
#include <string>
#include <vector>

#include "cli/console.hpp"
#include "cli/forecast.hpp"
#include "cli/options.hpp"
#include "cli/quantities.hpp"
#include "io/describe.hpp"
#include "io/text/text.hpp"
#include "search/ledger.hpp"
#include "solve/checkpoint_file.hpp"

namespace cmst::cli {
namespace {

/// One line of the status, for people and as JSON.
struct Fact {
  std::string label;
  std::string key;
  std::string text;
  std::string json;
};

Fact word_fact(const std::string& label, const std::string& key, const std::string& word) {
  Fact fact{label, key, io::printable(word), "\""};
  for (const char letter : fact.text) {
    if (letter == '"' || letter == '\\') fact.json += '\\';
    fact.json += letter;
  }
  fact.json += '"';
  return fact;
}

Fact number_fact(const std::string& label, const std::string& key, const std::string& number) {
  return {label, key, number, number == "-" ? "null" : number};
}

Fact real_fact(const std::string& label, const std::string& key, std::optional<double> value,
               std::string (*format)(double)) {
  if (!value || !std::isfinite(*value)) return {label, key, "unknown", "null"};
  return {label, key, format(*value), fmt::format("{}", *value)};
}

std::string option_of(const search::Identity& identity, const std::string& name) {
  const auto found = std::ranges::find(identity.options, name, &search::Identity::Option::name);
  return found == identity.options.end() ? "-" : found->value;
}

std::vector<Fact> facts_of(const search::Checkpoint& checkpoint, bool running) {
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
  const auto [explored, seconds_left] =
      foreseeable ? forecast(standing, state.history) : Forecast{};
  const char* const finished = cost == kNoTree ? "infeasible" : "optimal";
  const char* const unfinished = running ? "running" : "stopped";
  const std::string& chosen = state.announcement.algorithm;
  return {
      word_fact("Status", "status", state.open.empty() ? finished : unfinished),
      word_fact("Instance", "instance", identity.instance),
      number_fact("Capacity", "capacity", io::printable(option_of(identity, "capacity"))),
      word_fact("Algorithm", "algorithm",
                chosen.empty() ? option_of(identity, "algorithm") : chosen),
      number_fact("Best cost", "cost", format_scaled(cost, identity.cost_decimals)),
      number_fact("Lower bound", "lower_bound", format_scaled(state.bound, identity.cost_decimals)),
      real_fact("Gap", "gap", gap, format_percent),
      real_fact("Explored share", "explored", explored, format_percent),
      number_fact("Open prefixes", "open_prefixes", std::to_string(open.prefixes)),
      number_fact("Nodes", "nodes", std::to_string(state.nodes)),
      real_fact("Time spent", "seconds", state.seconds, format_duration),
      real_fact("Time left (rough estimate)", "rough_seconds_left", seconds_left, format_duration)};
}

}  // namespace

int status_command(int argc, const char* const* argv) {
  const std::optional<StatusOptions> options = status_options(argc, argv);
  if (!options) return kDone;
  const std::string path = checkpoint_target(options->checkpoint);
  const bool running = CheckpointLock::held(path);
  std::string text;
  for (const Fact& fact : facts_of(read_checkpoint(path, tell).checkpoint, running)) {
    text += options->json
                ? fmt::format("{}\"{}\": {}", text.empty() ? "{" : ", ", fact.key, fact.json)
                : fmt::format("{:<28}{}\n", fact.label, fact.text);
  }
  print_result(options->json ? text + "}\n" : text);
  return kDone;
}

}  // namespace cmst::cli
