#include "partition/contraction.hpp"

#include <algorithm>
#include <cstdint>
#include <limits>

#include "partition/contraction_avx2.hpp"

namespace cmst::partition {
namespace {

// Keys are taken less `next`, without sign, so that passed stages wrap round to above all others.
template <class Key>
void contract_portably(const ContractionInput<Key>& input, Hook* hooks) {
  constexpr Key kNever = std::numeric_limits<Key>::max();
  const std::size_t width = input.width;
  const Key next = input.next;
  Key* const label = input.scratch;
  Key* const rows = input.scratch + width;
  std::copy_n(input.labels, width, label);
  for (const Slot group : input.order) {
    const Key* const first = input.first + group * width;
    Key* const row = rows + group * width;
    for (std::size_t slot = 0; slot < width; ++slot) {
      row[slot] = static_cast<Key>(first[slot] - next) | input.gone[slot];
    }
  }
  for (const Slot group : input.order) {
    const Key* const row = rows + group * width;
    Key least = kNever;
    for (std::size_t slot = 0; slot < width; ++slot) {
      least = std::min<Key>(least, row[slot] | (label[slot] == group ? kNever : 0));
    }
    if (least >= kNever - next) {
      *hooks++ = {group, group, kNoStage};
      continue;
    }
    const Stage stage = least + next;
    const Slot up = label[input.ends[stage].u] ^ label[input.ends[stage].v] ^ group;
    *hooks++ = {group, up, stage};
    Key* const merged = rows + up * width;
    for (std::size_t slot = 0; slot < width; ++slot) {
      merged[slot] = std::min(merged[slot], row[slot]);
      label[slot] = label[slot] == group ? up : label[slot];
    }
  }
}

}  // namespace

template <class Key>
Contract<Key> choose_contraction(std::size_t width, bool vectorise) {
  const Contract<Key> wide = vectorise ? avx2_contraction<Key>(width) : nullptr;
  return wide != nullptr ? wide : contract_portably<Key>;
}

template Contract<std::uint16_t> choose_contraction(std::size_t, bool);
template Contract<std::uint32_t> choose_contraction(std::size_t, bool);

}  // namespace cmst::partition
