#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "heuristic/archive.hpp"
#include "heuristic/landscape.hpp"
#include "lp/base/effort.hpp"
#include "lp/base/support.hpp"
#include "model/random.hpp"

namespace cmst::lp {

/// Looks for trees beside the proof: runs of an annealer from scratch, from the incumbent and from
/// the linear program's solution.
class Guide {
 public:
  Guide(const Network& network, Effort& effort, std::uint64_t seed);
  Guide(const Guide&) = delete;
  Guide& operator=(const Guide&) = delete;
  virtual ~Guide() = default;

  /// Anneals until `work` more is done. A new run may follow the solution, which may be empty.
  /// Returns by how much that lowered the cutoff.
  virtual Cost anneal(double work, std::span<const Share> solution) = 0;
  /// Offers the tree that rounding the solution gives; for a whole solution, that or a better one.
  virtual void round(std::span<const Share> solution, const char* source) = 0;

  /// The incumbent's subtrees, and up to `count` from other good trees.
  std::vector<Column> good_subtrees(std::size_t count) const;
  const heuristic::Landscape& landscape() const { return landscape_; }
  /// The work done here so far.
  double work() const { return work_; }

 protected:
  /// The solution's subtrees of several terminals that do not overlap, from the most used down.
  /// Each value is varied by up to half the noise.
  std::vector<const Column*> disjoint_subtrees(std::span<const Share> solution, double noise);
  /// Offers a valid tree, and returns by how much that lowered the cutoff.
  Cost offer(const Tree& tree, const char* source);

  const Network& network_;
  Effort& effort_;
  Random random_;
  heuristic::Landscape landscape_;
  heuristic::Archive archive_;
  double work_ = 0;
};

}  // namespace cmst::lp
