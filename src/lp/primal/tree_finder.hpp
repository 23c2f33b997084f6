#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>

#include "lp/primal/recombiner.hpp"
#include "lp/primal/regions.hpp"

namespace cmst::lp {

/// The primal heuristic. It gives the search for trees its part of the work: much while it succeeds
/// or a proof is far away, little once the incumbent has stood for long.
class TreeFinder {
 public:
  /// `trees_first` makes that part larger, for a run that seeks no proof. The solver may be null.
  TreeFinder(const Network& network, Effort& effort, std::uint64_t seed, bool trees_first,
             RegionSolver solver);

  /// A first tree, in about a millisecond for a small problem. It is not improved if it
  /// meets the bound.
  void open(Cost bound);
  /// Does the share that the proof's work since the last call has earned it.
  void keep_pace(const Relaxation& relaxation);
  void keep_pace(std::span<const Share> solution);
  /// So much of that work earns it nothing.
  void disregard(double work) { paced_at_ += work; }
  /// One short slice, whatever the proof has done. The solution may be empty.
  void slice(std::span<const Share> solution);
  /// Whether the incumbent has stood for so long that more slices are unlikely to beat it.
  bool exhausted();
  /// Near 1 while the incumbent is new, and less the longer it has stood.
  double doubt();
  /// A search with a certificate has no trials, and so needs samples from the start.
  bool sample_due() const {
    return recombination_due() && (effort_.work >= first_sample_at_ || effort_.host->certifying());
  }
  /// Searches the pool of the start, if it has one; see Plan::try_sample.
  std::optional<Layout> search_sample(const std::function<Start()>& make_start,
                                      const std::vector<Decision>& decisions);
  /// A node that has a pool needs no sample. When one is due, this dives from it instead.
  void dive(const Start& start, const std::vector<Decision>& decisions);

  const heuristic::Landscape& landscape() const { return guide_->landscape(); }
  std::vector<Column> good_subtrees(std::size_t count) const {
    return guide_->good_subtrees(count);
  }

 private:
  /// What a way to find trees has lately saved and cost.
  struct Record {
    double gain = 0;
    double work = 0;
  };

  bool recombines() const {
    return effort_.parameters.heuristic && effort_.parameters.recombination;
  }
  bool recombination_due() const { return recombines() && effort_.work >= next_sample_at_; }
  Cost anneal(double work, std::span<const Share> solution);
  Cost improve_region();
  void keep_time();
  double part();
  void put_off_samples(double spent, double share);
  void search(double work, std::span<const Share> solution);
  void recombine_if_due();

  const Network& network_;
  Effort& effort_;
  Random random_;
  std::unique_ptr<Guide> guide_;
  Recombiner recombiner_;
  Regions regions_;

  double weight_;
  double first_sample_at_;
  /// How much the latest node would gain from a better tree, up to 1.
  double need_ = 1;
  /// The factor on annealing and regions, from 1 up.
  double urgency_ = 1;
  Cost best_cost_ = kNoTree;
  /// About what all ranks had done when this one's work was `timed_at_`, and at the last new tree.
  double job_work_ = 0;
  double timed_at_ = 0;
  double improved_at_ = 0;
  /// The work at the last call of keep_pace, and what annealing is owed.
  double paced_at_ = 0;
  double owed_ = 0;
  Record of_annealing_;
  Record of_regions_;
  /// The work that regions are owed, out of all that has gone into trees.
  double owed_to_regions_ = 0;
  double recombined_at_ = 0;
  double next_sample_at_ = 0;
};

}  // namespace cmst::lp
