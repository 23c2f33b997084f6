#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <vector>

#include "lp/columns/reduced_costs.hpp"

namespace cmst::lp {

/// What subset rows add to a subtree's reduced cost while it is built from labels. A row with the
/// denominator 2 charges its dual for each pair of its terminals that is complete, so it is enough
/// to know of each label in which rows it has one left over. Only the dearest such rows are
/// followed. The others add nothing here, and no row's term is negative, so the sum is never too
/// high.
class SubsetRowCosts {
 public:
  /// A bit for each row.
  using Odd = std::array<std::uint64_t, 2>;

  SubsetRowCosts(int vertices, const ReducedCosts& reduced);

  Odd of(Vertex v) const { return odd_[v]; }
  static Odd joined(const Odd& a, const Odd& b) { return {a[0] ^ b[0], a[1] ^ b[1]}; }
  double for_joining(const Odd& a, const Odd& b) const {
    double sum = 0;
    for (std::size_t w = 0; w < a.size(); ++w) {
      for (std::uint64_t both = a[w] & b[w]; both != 0; both &= both - 1) {
        sum += duals_[64 * w + std::countr_zero(both)];
      }
    }
    return sum;
  }

 private:
  std::vector<Odd> odd_;
  std::vector<double> duals_;
};

}  // namespace cmst::lp
