#pragma once

#include <cstdint>
#include <span>

#include "heuristic/annealer.hpp"
#include "lp/base/effort.hpp"
#include "lp/base/support.hpp"

namespace cmst::lp {

/// Looks for trees beside the proof: runs of the annealer that grow longer, from scratch, from the
/// incumbent and from the linear program's solution.
class GuidedAnnealer {
 public:
  GuidedAnnealer(const Network& network, Effort& effort, std::uint64_t seed);

  /// Anneals until `work` more is done. A new run may follow the solution, which may be empty.
  /// Returns by how much that lowered the cutoff.
  Cost anneal(double work, std::span<const Share> solution);
  /// Offers the tree that rounding the solution gives; for a whole solution, that or a better one.
  void round(std::span<const Share> solution, const char* source);

  /// The incumbent's subtrees, and up to `count` from other good trees.
  std::vector<Column> good_subtrees(std::size_t count) const;
  const heuristic::Landscape& landscape() const { return landscape_; }
  /// The work done here so far.
  double work() const { return work_; }

 private:
  heuristic::Grouping follow(std::span<const Share> solution, double noise);
  void start_run(std::span<const Share> solution);

  const Network& network_;
  Effort& effort_;
  Random random_;
  heuristic::Landscape landscape_;
  heuristic::Archive archive_;
  heuristic::Annealer annealer_;
  const char* source_ = "annealing";
  double work_ = 0;
  double move_work_;
  int runs_ = 0;
};

}  // namespace cmst::lp
