#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "lp/base/effort.hpp"
#include "lp/columns/subtree_pricer.hpp"

namespace cmst::lp {

/// Lists every proper subtree whose reduced cost is within a gap. No tree within that gap of
/// the bound has any other, so the search can go on with the list alone.
class Lister {
 public:
  /// Larger problems are never listed: their gaps hold far too many subtrees.
  static constexpr int kMaxSize = 1024;

  static constexpr std::size_t kWhole = SIZE_MAX;

  struct Result {
    std::shared_ptr<Pool> pool;
    std::int64_t parts = 0;
  };

  explicit Lister(const Network& network) : network_(network) {}

  /// `tables` has just priced these arcs. The pool is null if the list takes more than `limit`
  /// partial subtrees, or the host wants to stop. With a `width`, it keeps only so many of the
  /// cheapest for each vertex and level, and proves nothing.
  Result list(const Arcs& arcs, const Prices& prices, SubtreePricer& tables, double gap,
              std::int64_t limit, Effort& effort, std::size_t width = kWhole);

 private:
  const Network& network_;
  /// For each vertex, the others in edge_order; made on first use.
  std::vector<std::vector<Vertex>> nearest_;
};

}  // namespace cmst::lp
