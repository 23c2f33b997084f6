#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "lp/primal/recombiner.hpp"

namespace cmst::lp {

/// Gives the search for trees its part of the work: much while it succeeds or a proof is far away,
/// little once the incumbent has stood for long.
class TreeFinder {
 public:
  /// `trees_first` makes that part larger, for a run that seeks no proof.
  TreeFinder(const Network& network, Effort& effort, std::uint64_t seed, bool trees_first);

  /// A first tree, in about a millisecond for a small problem.
  void open();
  /// Catches up with the proof's work.
  void keep_pace(const Relaxation& relaxation);
  /// One short slice, whatever the proof has done. The solution may be empty.
  void slice(std::span<const Share> solution);
  bool sample_due() const { return effort_.work >= next_sample_at_; }
  /// Searches the pool of the start, if it has one; see Plan::try_sample.
  std::optional<Layout> search_sample(const std::function<Start()>& make_start,
                                      const std::vector<Decision>& decisions);

  std::vector<Column> good_subtrees(std::size_t count) const {
    return guided_.good_subtrees(count);
  }

 private:
  double part();
  void recombine_if_due();

  const Network& network_;
  Effort& effort_;
  Random random_;
  GuidedAnnealer guided_;
  Recombiner recombiner_;

  double weight_;
  Cost cutoff_ = kNoTree;
  double improved_at_ = 0;
  /// The work at the last call of keep_pace, and what annealing is owed.
  double paced_at_ = 0;
  double owed_ = 0;
  double recombined_at_ = 0;
  double next_sample_at_ = 0;
};

}  // namespace cmst::lp
