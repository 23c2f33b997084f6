#pragma once

#include <cstdint>
#include <memory>
#include <optional>

#include "model/tree.hpp"
#include "search/engine.hpp"
#include "search/parameters.hpp"

namespace cmst {

/// Everything from which a rank builds its engine.
struct EngineSettings {
  enum class Algorithm { kAuto, kPartition, kCut, kPrice, kHeuristic };
  enum class Penalty { kNone, kClassic, kCycle, kExact };

  Algorithm algorithm = Algorithm::kAuto;
  Penalty penalty = Penalty::kExact;
  bool central_arc_rule = true;
  std::uint64_t seed = 1;
  /// Whether the user set a time limit; the heuristic alone then runs until it expires.
  bool timed = false;
  /// See lp::Settings.
  std::int64_t memory_bytes = std::int64_t{4} << 30;
  std::optional<std::int64_t> node_memory_bytes = {};
  /// An optimal tree, or empty. The LP engines throw at the first deduction that contradicts it.
  Parents debug_tree;
  search::Parameters parameters = {};
};

/// Throws InputError, with the reason, if the algorithm asked for cannot solve this problem.
void require_applicable(const Problem& problem, const EngineSettings& settings);

/// The problem must outlive the engine and have passed find_infeasibility. The rank varies the
/// random seed.
std::unique_ptr<search::Engine> make_engine(const Problem& problem, const EngineSettings& settings,
                                            int rank);

}  // namespace cmst
