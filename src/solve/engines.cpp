#include "solve/engines.hpp"

#include <string>

#include "lp/engine.hpp"
#include "model/errors.hpp"
#include "model/random.hpp"
#include "partition/engine.hpp"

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
  if (settings.algorithm == EngineSettings::Algorithm::kPartition &&
      problem.size() > kMaxMatrixVertices) {
    throw InputError("the partition algorithm keeps a table of all pairs, and takes at most " +
                     std::to_string(kMaxMatrixVertices) + " vertices; use auto");
  }
  if (settings.algorithm != EngineSettings::Algorithm::kPrice) return;
  if (const char* reason = lp::why_price_refuses(problem)) {
    throw InputError(std::string("the price algorithm cannot solve this instance: ") + reason +
                     "; use auto or cut");
  }
}

std::unique_ptr<search::Engine> make_engine(const Problem& problem, const EngineSettings& settings,
                                            int rank) {
  if (settings.algorithm == EngineSettings::Algorithm::kPartition) {
    return partition::make_engine(
        problem, {partition_penalty(settings.penalty), settings.central_arc_rule, settings.seed});
  }
  const std::uint64_t seed = Random(settings.seed).next() + rank;
  return lp::make_engine(problem, {lp_method(settings.algorithm), seed, settings.timed,
                                   settings.node_memory_bytes, settings.debug_tree});
}

}  // namespace cmst
