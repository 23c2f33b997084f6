#pragma once

#include <cstdint>
#include <memory>
#include <optional>

#include "lp/base/effort.hpp"
#include "lp/columns/completion_bounds.hpp"
#include "lp/columns/pool.hpp"

namespace cmst::lp {

/// Enumerates every elementary subtree whose reduced cost is within a gap. No tree within that gap
/// of the bound has any other, so the search can go on with that pool alone. As in a labelling
/// algorithm for routes, a partial subtree is called a label.
class Enumerator {
 public:
  /// Larger problems are never enumerated: their gaps hold far too many subtrees.
  static constexpr int kMaxSize = 1024;

  static constexpr std::size_t kWhole = SIZE_MAX;

  struct Result {
    std::shared_ptr<Pool> pool;
    std::int64_t labels = 0;
    /// False if a beam search has dropped a label.
    bool whole = false;
  };

  explicit Enumerator(const Network& network) : network_(network) {}

  /// `qarbs` has just priced these reduced costs. The pool is null if it takes more than `limit`
  /// labels, or the host wants to stop. With a `width` it is a beam search: it keeps only so many
  /// of the cheapest labels for each vertex and level, and proves nothing if it has to drop any.
  Result run(QArbPricer& qarbs, const ReducedCosts& reduced, double gap, std::int64_t limit,
             Effort& effort, std::size_t width = kWhole);
  /// Repeats the last run, which gave a pool, with another width. That saves its completion bounds.
  Result run_again(const ReducedCosts& reduced, std::int64_t limit, Effort& effort,
                   std::size_t width);
  /// As QArbPricer::reduce, but by the finer CompletionBounds. Null if those are not to be had.
  std::shared_ptr<const Arcs> reduce(QArbPricer& qarbs, const ReducedCosts& reduced, double gap,
                                     Effort& effort);

 private:
  bool prepare(QArbPricer& qarbs, const ReducedCosts& reduced, double gap, double expected_labels,
               Effort& effort);

  const Network& network_;
  /// Made on first use, unless there are rules.
  std::optional<EdgeRanks> ranks_;
  /// Those of the last run.
  CompletionBounds bounds_;
  /// The labels of the latest enumerations without a gap, in a running geometric mean.
  double usual_labels_ = 0;
};

}  // namespace cmst::lp
