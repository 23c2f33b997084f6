#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "lp/base/effort.hpp"
#include "lp/columns/pool.hpp"
#include "lp/columns/qarb_pricer.hpp"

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
  };

  explicit Enumerator(const Network& network) : network_(network) {}

  /// `qarbs` has just priced these reduced costs. The pool is null if it takes more than `limit`
  /// labels, or the host wants to stop. With a `width` it is a beam search: it keeps only so many
  /// of the cheapest labels for each vertex and level, and proves nothing.
  Result run(QArbPricer& qarbs, const ReducedCosts& reduced, double gap, std::int64_t limit,
             Effort& effort, std::size_t width = kWhole);

 private:
  const Network& network_;
  /// For each vertex, the others in edge_order; made on first use.
  std::vector<std::vector<Vertex>> nearest_;
};

}  // namespace cmst::lp
