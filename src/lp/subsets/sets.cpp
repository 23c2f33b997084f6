#include "lp/subsets/sets.hpp"

#include <algorithm>
#include <numeric>

#include "model/sorting.hpp"

namespace cmst::lp {
namespace {

std::vector<std::int64_t> sums_of_all_sets(std::span<const std::int64_t> amounts) {
  std::vector<std::int64_t> sums(std::size_t{1} << amounts.size(), 0);
  for (Bits set = 1; set < sums.size(); ++set)
    sums[set] = sums[set & (set - 1)] + amounts[std::countr_zero(set)];
  return sums;
}

}  // namespace

SetSums::SetSums(std::span<const std::int64_t> amounts)
    : shift_(static_cast<int>(amounts.size() / 2)),
      mask_(bit_of(shift_) - 1),
      low_(sums_of_all_sets(amounts.first(shift_))),
      high_(sums_of_all_sets(amounts.subspan(shift_))) {}

FittingSets::FittingSets(const SetSums& demand, Load most)
    : shift_(demand.shift_), mask_(demand.mask_), lows_(mask_ + 1), rank_(mask_ + 1) {
  std::iota(lows_.begin(), lows_.end(), 0);
  sort_rising(lows_, demand);
  for (int i = 0; i < std::ssize(lows_); ++i) rank_[lows_[i]] = i;
  for (const Load upper : demand.high_) {
    const auto end = std::partition_point(lows_.begin(), lows_.end(),
                                          [&](Bits low) { return upper + demand(low) <= most; });
    first_.push_back(first_.back() + static_cast<int>(end - lows_.begin()));
  }
}

}  // namespace cmst::lp
