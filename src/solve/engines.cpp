#include "solve/engines.hpp"

#include <string>

#include "detours/engine.hpp"
#include "lp/engine.hpp"
#include "model/errors.hpp"
#include "model/random.hpp"
#include "model/rings.hpp"
#include "partition/engine.hpp"
#include "rings/engine.hpp"
#include "rules/detours.hpp"
#include "solve/contracting_engine.hpp"

namespace cmst {
namespace {

partition::Penalty partition_penalty(EngineSettings::Penalty penalty) {
  using Penalty = EngineSettings::Penalty;
  if (penalty == Penalty::kNone) return partition::Penalty::kNone;
  if (penalty == Penalty::kClassic) return partition::Penalty::kClassic;
  return penalty == Penalty::kCycle ? partition::Penalty::kCycle : partition::Penalty::kExact;
}

lp::Method lp_method(EngineSettings::Algorithm algorithm) {
  using Algorithm = EngineSettings::Algorithm;
  if (algorithm == Algorithm::kCut) return lp::Method::kCut;
  if (algorithm == Algorithm::kPrice) return lp::Method::kPrice;
  return algorithm == Algorithm::kHeuristic ? lp::Method::kHeuristic : lp::Method::kAuto;
}

}  // namespace

void require_applicable(const Problem& problem, const EngineSettings& settings) {
  using Algorithm = EngineSettings::Algorithm;
  const bool all_pairs =
      settings.algorithm == Algorithm::kPartition || settings.algorithm == Algorithm::kCut;
  if (all_pairs && problem.size() > kMaxMatrixVertices) {
    throw InputError(
        "the algorithms partition and cut keep a table of all pairs, and take at most " +
        std::to_string(kMaxMatrixVertices) + " vertices; use auto");
  }
  const bool partition = settings.algorithm == Algorithm::kPartition;
  std::string refused;
  RingTerms terms;
  terms.roots.resize(problem.roots());
  for (const RulePtr& rule : problem.rules()) {
    if (has_rings(problem) && !rule->restate(problem, terms))
      throw InputError("the rule " + rule->name() + " does not go with rings");
    if (partition || (all_pairs && (rule->needs_loads() || rule->closes_rings())))
      refused.append(refused.empty() ? "" : " or ").append(rule->name());
  }
  if (refused.empty()) return;
  throw InputError(std::string("the algorithm ") + (partition ? "partition" : "cut") +
                   " cannot honour " + refused + "; use auto or price");
}

std::unique_ptr<search::Engine> make_engine(const Problem& problem, const EngineSettings& settings,
                                            int rank) {
  if (rules::detours_of(problem) != nullptr) {
    EngineSettings inner = settings;
    inner.debug_tree.clear();
    inner.memory_bytes /= 2;  // A worker may run two.
    const auto make_inner = [inner, rank](const Problem& part) {
      return make_engine(part, inner, rank);
    };
    return detours::make_engine(problem, make_inner, settings.parameters,
                                Random(settings.seed).next() + rank);
  }
  if (problem.roots() > 1 && problem.rules().empty()) {
    return make_contracting_engine(problem, [&](const Contraction& contraction) {
      EngineSettings inner = settings;
      inner.debug_tree = contraction.contract(settings.debug_tree);
      return make_engine(contraction.plain(), inner, rank);
    });
  }
  if (settings.algorithm == EngineSettings::Algorithm::kPartition) {
    return partition::make_engine(
        problem, {partition_penalty(settings.penalty), settings.central_arc_rule, settings.seed,
                  settings.parameters.heuristic});
  }
  const std::uint64_t seed = Random(settings.seed).next() + rank;
  const auto make = has_rings(problem) ? rings::make_engine : lp::make_engine;
  return make(problem,
              {lp_method(settings.algorithm), seed, settings.timed, settings.memory_bytes,
               settings.node_memory_bytes, settings.debug_tree, settings.parameters, rank == 0});
}

}  // namespace cmst
