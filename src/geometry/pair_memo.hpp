#pragma once

#include <algorithm>
#include <atomic>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace cmst::geometry {

/// Remembers a value for each unordered pair of sites, as far as it has room. Threads share it
/// without a lock. The value must depend on the pair alone, so that forgetting costs only time.
template <class Value>
class PairMemo {
 public:
  /// Holds every pair if there are at most `room`, and else about that many.
  PairMemo(int sites, std::size_t room)
      : slots_(std::bit_ceil(std::min(number(sites, 0), room))),
        shift_(std::countr_zero(slots_.size())) {}

  template <class Find>
  Value get(int a, int b, const Find& find) const {
    constexpr std::uint64_t kLowHalf = 0xffff'ffffU;
    constexpr std::uint64_t kMixer = 0x9e37'79b9U;
    const std::uint64_t pair = number(a, b);
    // The lap and the slot together tell the pair. An empty slot has the tag 0.
    const std::uint64_t lap = pair >> shift_;
    const std::uint64_t tag = (lap + 1) << 32U;
    Slot& slot = slots_[(pair + lap * kMixer) & (slots_.size() - 1)];
    const std::uint64_t low = slot.low.load(std::memory_order_acquire) ^ tag;
    const std::uint64_t high = slot.high.load(std::memory_order_acquire) ^ tag;
    if ((low | high) <= kLowHalf) return std::bit_cast<Value>(high << 32U | low);
    const Value value = find();
    const auto bits = std::bit_cast<std::uint64_t>(value);
    slot.low.store(tag | (bits & kLowHalf), std::memory_order_release);
    slot.high.store(tag | bits >> 32U, std::memory_order_release);
    return value;
  }

 private:
  /// Each word has half of the value under the pair's tag. So whichever threads wrote them, two
  /// words with the right tag make the right value.
  struct Slot {
    std::atomic<std::uint64_t> low = 0;
    std::atomic<std::uint64_t> high = 0;
  };

  static std::size_t number(int a, int b) {
    const auto high = static_cast<std::size_t>(std::max(a, b));
    return high * (high + 1) / 2 + std::min(a, b);
  }

  mutable std::vector<Slot> slots_;
  int shift_;
};

}  // namespace cmst::geometry
