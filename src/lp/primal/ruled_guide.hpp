#pragma once

#include <cstdint>
#include <span>

#include "heuristic/ruled_annealer.hpp"
#include "lp/primal/guide.hpp"

namespace cmst::lp {

/// The guide of a problem that is not plain. An *attempt* takes a tree, which need not be valid,
/// and anneals one part of it after another until that has long been in vain.
class RuledGuide : public Guide {
 public:
  RuledGuide(const Network& network, Effort& effort, std::uint64_t seed);

  Cost anneal(double work, std::span<const Share> solution) override;
  void round(std::span<const Share> solution, const char* source) override;

 private:
  Parents follow(std::span<const Share> solution, double noise);
  void start_run(std::span<const Share> solution);
  void start_attempt(std::span<const Share> solution);
  void catch_up();
  Cost report();

  heuristic::RuledAnnealer annealer_;
  const char* source_ = "annealing";
  int attempts_ = 0;
  /// Whether the attempt is on the incumbent, and the best cost when it last took that in.
  bool on_incumbent_ = false;
  Cost merged_cost_ = kNoTree;
  /// The terminals that the attempt may yet heat without a gain.
  double patience_ = 0;
  heuristic::RuledAnnealer::Merit merit_;
  double offered_at_ = 0;
};

}  // namespace cmst::lp
