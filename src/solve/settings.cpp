#include "solve/settings.hpp"

#include <algorithm>
#include <array>
#include <span>
#include <string>

#include "model/errors.hpp"

namespace cmst {
namespace {

// In the order of the enumerations.
constexpr std::array<std::string_view, 5> kAlgorithmNames = {"auto", "partition", "cut", "price",
                                                             "heuristic"};
constexpr std::array<std::string_view, 4> kPenaltyNames = {"none", "classic", "cycle", "exact"};

}  // namespace

std::string_view name_of(EngineSettings::Algorithm algorithm) {
  return kAlgorithmNames.at(static_cast<std::size_t>(algorithm));
}

std::string_view name_of(EngineSettings::Penalty penalty) {
  return kPenaltyNames.at(static_cast<std::size_t>(penalty));
}

EngineSettings::Algorithm algorithm_named(std::string_view name) {
  const auto* const found = std::ranges::find(kAlgorithmNames, name);
  if (found == kAlgorithmNames.end())
    throw InputError("there is no algorithm '" + std::string(name) + "'");
  return static_cast<EngineSettings::Algorithm>(found - kAlgorithmNames.begin());
}

std::vector<std::int64_t> pack(const EngineSettings& settings) {
  // A binding of all members, so that a new one cannot be forgotten here.
  const auto& [algorithm, penalty, central_arc_rule, seed, timed, memory, node_memory, debug_tree,
               parameters] = settings;
  std::vector<std::int64_t> words = {static_cast<std::int64_t>(algorithm),
                                     static_cast<std::int64_t>(penalty),
                                     central_arc_rule ? 1 : 0,
                                     static_cast<std::int64_t>(seed),
                                     timed ? 1 : 0,
                                     memory,
                                     node_memory.value_or(-1)};
  parameters.pack(words);
  for (const Vertex parent : debug_tree) words.push_back(parent);
  return words;
}

EngineSettings unpack(const std::vector<std::int64_t>& words) {
  auto rest = std::span(words).subspan(7);
  const search::Parameters parameters = search::Parameters::unpack(rest);
  return {.algorithm = static_cast<EngineSettings::Algorithm>(words.at(0)),
          .penalty = static_cast<EngineSettings::Penalty>(words.at(1)),
          .central_arc_rule = words.at(2) != 0,
          .seed = static_cast<std::uint64_t>(words.at(3)),
          .timed = words.at(4) != 0,
          .memory_bytes = words.at(5),
          .node_memory_bytes = words.at(6) < 0 ? std::nullopt : std::optional(words.at(6)),
          .debug_tree = Parents(rest.begin(), rest.end()),
          .parameters = parameters};
}

}  // namespace cmst
