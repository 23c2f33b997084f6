#include "core/checkpoints.hpp"

#include <algorithm>
#include <filesystem>
#include <fstream>

#include "core/runs.hpp"
#include "io/describe.hpp"
#include "io/text/text.hpp"
#include "solve/checkpoint_file.hpp"
#include "solve/settings.hpp"

namespace cmst::core {
namespace {

constexpr std::string_view kRulesOption = "rules";
constexpr std::string_view kFileNote = "file";
constexpr std::string_view kProofNote = "proof";

bool is_regular(const std::string& path) {
  std::error_code ignored;
  return std::filesystem::is_regular_file(path, ignored);
}

/// Notes how the instance was read, with paths that hold in any working directory.
void note_input(const Specification& specification, const io::Dataset& dataset,
                search::Identity& identity) {
  if (dataset.sources.empty() || !is_regular(dataset.sources.front())) return;
  add_note(identity, kFileNote, dataset.sources.front());
  for (const auto& [name, text] : specification.instance_arguments) {
    const std::string path = std::filesystem::absolute(text);
    add_note(identity, name, std::ranges::count(dataset.sources, path) > 0 ? path : text);
  }
}

}  // namespace

search::Identity identity_of(const Specification& specification, const io::Dataset& dataset) {
  const EngineSettings& engine = specification.engine;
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
  if (const auto saved = saved_identity(specification.checkpoint);
      !saved || !predates_rules(*saved)) {
    std::string rules;
    for (const RulePtr& rule : problem.rules()) io::add_item(rules, rule->name());
    identity.options.push_back({std::string(kRulesOption), rules.empty() ? "none" : rules});
  }
  add_note(identity, kVersionNote, std::string(version()));
  if (!specification.certificate.empty()) add_note(identity, kProofNote, "logged");
  note_input(specification, dataset, identity);
  return identity;
}

bool is_checkpoint(const std::string& path) {
  constexpr std::string_view kBeginning = "CMSTCKPT";
  if (!is_regular(path)) return false;
  std::string beginning(kBeginning.size(), '\0');
  std::ifstream(path, std::ios::binary).read(beginning.data(), std::ssize(beginning));
  return beginning == kBeginning;
}

std::optional<search::Identity> saved_identity(const std::string& path) {
  if (!is_regular(path)) return std::nullopt;
  try {
    return read_checkpoint(checkpoint_target(path), [](const std::string&) {}).checkpoint.identity;
  } catch (const InputError&) {
    return std::nullopt;
  }
}

bool predates_rules(const search::Identity& saved) {
  return std::ranges::count(saved.options, kRulesOption, &search::Identity::Option::name) == 0;
}

bool logs_proof(const search::Identity& saved) {
  return std::ranges::count(notes_of(saved), kProofNote, &search::Identity::Option::name) > 0;
}

SavedInput saved_input(const search::Identity& saved) {
  SavedInput input;
  for (const auto& [name, value] : notes_of(saved)) {
    if (name == kFileNote) {
      input.path = value;
    } else if (name != kVersionNote && name != kProofNote && name != kRunsNote) {
      input.arguments.emplace_back(name, value);
    }
  }
  return input;
}

bool belongs_to(const search::Identity& saved, const io::Dataset& dataset) {
  return saved.vertices == dataset.problem.size() &&
         search::has_fingerprint(dataset.problem, saved.fingerprint);
}

}  // namespace cmst::core
