#include "core/inspect.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <span>

#include "core/checkpoints.hpp"
#include "core/result.hpp"
#include "core/solver.hpp"
#include "io/describe.hpp"
#include "io/text/mention.hpp"
#include "io/text/text.hpp"
#include "io/write/write_report.hpp"
#include "solve/checkpoint_file.hpp"

namespace cmst::core {
namespace {

/// The fact stays in the JSON, but people get no line.
Fact only_in_json(Fact fact) {
  fact.texts.clear();
  return fact;
}

/// The least and the greatest value.
Fact range_fact(std::string label, std::string key, const std::string& low,
                const std::string& high) {
  return {std::move(label),
          std::move(key),
          {low == high ? low : low + " to " + high},
          fmt::format("[{}, {}]", low, high)};
}

void add_loads(const io::Dataset& dataset, bool has_capacity, Facts& facts) {
  const Problem& problem = dataset.problem;
  const auto load = [&dataset](Load amount) { return io::format_load(dataset, amount); };
  facts.push_back(
      number_fact("capacity", "capacity", has_capacity ? load(problem.capacity()) : "-"));
  if (!has_capacity) facts.back().texts = {"none; a search needs " + io::mention("capacity")};
  if (problem.terminals() == 0) return;
  const auto [least, most] =
      std::ranges::minmax(std::span(problem.demands()).subspan(problem.roots()));
  facts.push_back(range_fact("demands", "demands", load(least), load(most)));
  facts.push_back(number_fact("total demand", "total_demand", load(problem.total_demand())));
  if (!has_capacity) return;
  facts.push_back(number_fact("least subtrees", "least_subtrees",
                              std::to_string(problem.subtrees_for(problem.total_demand()))));
}

void add_extent(const io::Dataset& dataset, Facts& facts) {
  if (dataset.coordinates().empty()) return;
  const auto add = [&](const char* axis, double low, double high) {
    facts.push_back(range_fact(axis, axis, fmt::format("{}", low), fmt::format("{}", high)));
  };
  const io::Extent box(dataset.coordinates());
  add(dataset.on_globe ? "longitude" : "x", box.west, box.east);
  add(dataset.on_globe ? "latitude" : "y", box.south, box.north);
}

Facts facts_of(const io::Dataset& dataset, bool has_capacity) {
  const Problem& problem = dataset.problem;
  const std::vector<std::string> roots(dataset.labels.begin(),
                                       dataset.labels.begin() + problem.roots());
  Facts facts = {word_fact("instance", "instance", dataset.name),
                 list_fact("file", "files", dataset.sources),
                 word_fact("read", "reading", dataset.reading), list_fact("roots", "roots", roots)};
  facts.back().texts = {io::quote_all(roots)};
  facts.push_back(number_fact("terminals", "terminals", std::to_string(problem.terminals())));
  add_loads(dataset, has_capacity, facts);
  add_extent(dataset, facts);
  facts.push_back(number_fact("cost decimals", "decimals", std::to_string(dataset.cost_decimals)));
  facts.push_back({"", "rules", {}, io::rules_as_json(dataset)});
  facts.push_back(word_fact("fingerprint", "fingerprint", io::input_fingerprint(dataset)));
  // People have seen the notices as the file was read.
  facts.push_back(only_in_json(list_fact("", "notices", dataset.notices)));
  std::vector<std::string> guesses;
  guesses.reserve(dataset.guesses.size());
  for (const auto& [choice, remedy] : dataset.guesses)
    guesses.push_back(fmt::format("{}; {}", choice, remedy));
  facts.push_back(list_fact("guessed", "guesses", guesses));
  if (guesses.empty()) facts.back().texts = {"nothing"};
  return facts;
}

/// The other formats would replace an earlier run's result with one that has no tree.
void draw_sites(const DatasetPtr& dataset, RunFiles files, const Notify& tell) {
  std::erase_if(files.files, [&tell](const RunFiles::File& file) {
    if (file.role != RunFiles::Role::kOutput || io::format_of(file.name) == "svg") return false;
    tell(file.name + " could be written, but inspect writes only pictures, which end in .svg");
    return true;
  });
  write_outputs(result_without_search(dataset, std::move(files), "not searched"), tell);
}

}  // namespace

Inspection inspect(const Specification& specification, const DatasetPtr& dataset,
                   const Notify& tell) {
  RunFiles files(specification, *dataset);
  const bool has_capacity =
      dataset->problem.capacity() > 0 || !specification.reading.capacity.empty();
  std::optional<std::string> why_infeasible;
  if (has_capacity) why_infeasible = check_search(specification, dataset, tell);
  if (std::error_code ignored; std::filesystem::exists(specification.checkpoint, ignored)) {
    const std::string path = checkpoint_target(specification.checkpoint);
    require_same_search(path, read_checkpoint(path, tell).checkpoint.identity,
                        identity_of(specification, *dataset), dataset->problem);
  }
  draw_sites(dataset, std::move(files), tell);
  Inspection inspection{facts_of(*dataset, has_capacity), why_infeasible.has_value()};
  inspection.facts.push_back(why_infeasible ? word_fact("infeasible", "infeasible", *why_infeasible)
                                            : Fact{"", "infeasible", {}, "null"});
  return inspection;
}

}  // namespace cmst::core
