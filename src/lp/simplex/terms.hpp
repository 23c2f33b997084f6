#pragma once

#include <array>
#include <span>
#include <vector>

#include "lp/simplex/basis_inverse.hpp"

namespace cmst::lp {

/// The distinct entries of a sparse matrix, by number. A row of our programs has only a few
/// different values, so a column stored as such numbers is small, and its product with a vector
/// takes only additions once each term has been multiplied.
class Terms {
 public:
  static constexpr int kGone = -1;

  void clear();
  int size() const { return static_cast<int>(entries_.size()); }
  /// Forgets the terms from this number on.
  void truncate(int count);
  /// The entry's number; a new one if need be.
  int number(int row, double value);
  const Entry& operator[](int term) const { return entries_[term]; }
  void expand(std::span<const int> column, std::vector<Entry>& entries) const;
  /// Gives each row its new index, or drops it for kGone. Returns the same for each term.
  std::vector<int> renumber(std::span<const int> new_row);

  /// Prepares products() with two vectors by row, which costs no more than one.
  void multiply(std::span<const double> first, std::span<const double> second);
  std::array<double, 2> products(std::span<const int> column) const {
    const Pair* product = products_.data();
    Pair sums[4] = {};
    std::size_t e = 0;
    for (; e + 4 <= column.size(); e += 4) {
      for (std::size_t i = 0; i < 4; ++i) sums[i] += product[column[e + i]];
    }
    for (; e < column.size(); ++e) sums[0] += product[column[e]];
    const Pair sum = (sums[0] + sums[1]) + (sums[2] + sums[3]);
    return {sum[0], sum[1]};
  }

 private:
  using Pair [[gnu::vector_size(16)]] = double;

  std::vector<Entry> entries_;
  std::vector<std::vector<int>> in_row_;
  std::vector<Pair> products_;
};

}  // namespace cmst::lp
