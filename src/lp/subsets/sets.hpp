// Sets of a few terminals, as bits.

#pragma once

#include <bit>
#include <cstdint>
#include <span>
#include <vector>

#include "model/rule.hpp"

namespace cmst::lp {

using Bits = std::uint32_t;

inline Bits bit_of(int index) { return Bits{1} << index; }
inline Bits lowest_of(Bits set) { return set & (~set + 1); }

/// The sum of the members' amounts, for any set in two look-ups.
class SetSums {
 public:
  SetSums() = default;
  explicit SetSums(std::span<const std::int64_t> amounts);

  std::int64_t operator()(Bits set) const { return low_[set & mask_] + high_[set >> shift_]; }

 private:
  friend class FittingSets;
  int shift_ = 0;
  Bits mask_ = 0;
  std::vector<std::int64_t> low_;
  std::vector<std::int64_t> high_;
};

/// Numbers the sets whose demand is within a limit, without gaps, each after its subsets. With the
/// lower halves of sets in order of demand, those that fit beside an upper half are the first few.
class FittingSets {
 public:
  FittingSets(const SetSums& demand, Load most);

  int size() const { return first_.back(); }
  int operator[](Bits set) const { return first_[set >> shift_] + rank_[set & mask_]; }
  /// Calls visit(set, number) in that order, while it returns true. Returns whether it always did.
  template <class Visit>
  bool all(const Visit& visit) const {
    for (Bits high = 0; high + 1 < first_.size(); ++high) {
      for (int i = first_[high]; i < first_[high + 1]; ++i) {
        if (!visit(high << shift_ | lows_[i - first_[high]], i)) return false;
      }
    }
    return true;
  }

 private:
  int shift_;
  Bits mask_;
  std::vector<Bits> lows_;
  std::vector<int> rank_;
  std::vector<int> first_{0};
};

/// The same for visit(set, demand) and each set that is `taken` with any part of `pool`, and has a
/// demand in the range.
template <class Visit>
bool all_sets(const SetSums& demand, Bits taken, Bits pool, LoadRange range, const Visit& visit) {
  const Load load = demand(taken);
  if (load > range.most) return true;
  if (load >= range.least && !visit(taken, load)) return false;
  for (; pool != 0 && load + demand(pool) >= range.least; pool &= pool - 1) {
    const Bits more = taken | lowest_of(pool);
    if (demand(more) <= range.most && !all_sets(demand, more, pool & (pool - 1), range, visit))
      return false;
  }
  return true;
}

}  // namespace cmst::lp
