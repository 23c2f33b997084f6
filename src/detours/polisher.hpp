#pragma once

#include <cstdint>
#include <deque>

#include "detours/bender.hpp"
#include "detours/detour_costs.hpp"
#include "heuristic/ruled_annealer.hpp"
#include "search/effort.hpp"

namespace cmst::detours {

/// Anneals trees at the cost of their edges and their detours together. An *attempt* takes a tree
/// and anneals one part of it after another, until that has long been in vain. The best tree then
/// takes over those of the attempt's parts that are better than its own.
class Polisher {
 public:
  /// The problem allows detours, and has no rings. All three must outlive it.
  Polisher(const Problem& problem, Bender& bender, search::Effort& effort, std::uint64_t seed);

  /// Has an attempt start from a tree that is good without detours, or without their cost.
  void suggest(const Parents& parent);
  /// Whether a suggestion has yet to be followed to its end.
  bool owes_attempt() const { return !suggested_.empty() || on_suggestion_; }
  /// Whether it has gone on for so long since its last gain that another is unlikely.
  bool exhausted() const;
  /// Works for a fraction of a millisecond, and offers the effort's host what it finds.
  void advance();

 private:
  using Merit = heuristic::RuledAnnealer::Merit;

  void start_run();
  void start_attempt();
  void merge_into_best();
  void report();
  double work() const { return annealer_.work() + bender_.work(); }

  Problem problem_;
  Bender& bender_;
  search::Effort& effort_;
  Random random_;
  heuristic::Landscape landscape_;
  DetourCosts costs_;
  heuristic::RuledAnnealer annealer_;

  /// Empty before the first attempt ends.
  Parents best_;
  std::deque<Parents> suggested_;
  bool on_suggestion_ = false;
  int attempts_ = 0;
  /// The terminals that the attempt may yet heat without a gain, and its merit before this run.
  double patience_ = 0;
  Merit merit_;
  /// The merit of the last tree that was bent.
  Merit reported_;
  /// The host's best cost when its tree was last taken in, and the work when that last fell.
  Cost merged_cost_ = kNoTree;
  Cost best_cost_ = kNoTree;
  double improved_at_ = 0;
};

}  // namespace cmst::detours
