#include "partition/contraction.hpp"

#include <algorithm>
#include <cstdint>
#include <limits>

#ifdef __x86_64__
#include <immintrin.h>
#endif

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

#ifdef __x86_64__
#define CMST_AVX2 __attribute__((target("avx2")))

CMST_AVX2 __m256i load(const void* from) {
  return _mm256_loadu_si256(static_cast<const __m256i*>(from));
}
CMST_AVX2 void store(void* to, __m256i keys) {
  _mm256_storeu_si256(static_cast<__m256i*>(to), keys);
}

template <class Key>
struct Lanes;

template <>
struct Lanes<std::uint16_t> {
  CMST_AVX2 static __m256i all(unsigned key) { return _mm256_set1_epi16(key); }
  CMST_AVX2 static __m256i minus(__m256i a, __m256i b) { return _mm256_sub_epi16(a, b); }
  CMST_AVX2 static __m256i equal(__m256i a, __m256i b) { return _mm256_cmpeq_epi16(a, b); }
  CMST_AVX2 static __m256i min(__m256i a, __m256i b) { return _mm256_min_epu16(a, b); }
  CMST_AVX2 static unsigned least(__m256i keys) {
    const __m128i half =
        _mm_min_epu16(_mm256_castsi256_si128(keys), _mm256_extracti128_si256(keys, 1));
    return _mm_cvtsi128_si32(_mm_minpos_epu16(half)) & 0xffff;
  }
};

template <>
struct Lanes<std::uint32_t> {
  CMST_AVX2 static __m256i all(unsigned key) { return _mm256_set1_epi32(key); }
  CMST_AVX2 static __m256i minus(__m256i a, __m256i b) { return _mm256_sub_epi32(a, b); }
  CMST_AVX2 static __m256i equal(__m256i a, __m256i b) { return _mm256_cmpeq_epi32(a, b); }
  CMST_AVX2 static __m256i min(__m256i a, __m256i b) { return _mm256_min_epu32(a, b); }
  CMST_AVX2 static unsigned least(__m256i keys) {
    __m128i half = _mm_min_epu32(_mm256_castsi256_si128(keys), _mm256_extracti128_si256(keys, 1));
    half = _mm_min_epu32(half, _mm_shuffle_epi32(half, 0b01'00'11'10));
    return _mm_cvtsi128_si32(_mm_min_epu32(half, _mm_shuffle_epi32(half, 0b10'11'00'01)));
  }
};

// The portable version, a register at a time. A kWidth other than 0 unrolls the loops.
template <class Key, std::size_t kWidth>
CMST_AVX2 void contract_with_avx2(const ContractionInput<Key>& shared, Hook* hooks) {
  using L = Lanes<Key>;
  constexpr std::size_t kStep = sizeof(__m256i) / sizeof(Key);
  const ContractionInput<Key> input = shared;  // A copy that the stores below cannot alias.
  const std::size_t width = kWidth != 0 ? kWidth : input.width;
  Key* const label = input.scratch;
  Key* const rows = input.scratch + width;
  for (std::size_t i = 0; i < width; i += kStep) store(label + i, load(input.labels + i));
  for (const Slot group : input.order) {
    for (std::size_t i = 0; i < width; i += kStep) {
      const __m256i keys = L::minus(load(input.first + group * width + i), L::all(input.next));
      store(rows + group * width + i, keys | load(input.gone + i));
    }
  }
  for (const Slot group : input.order) {
    const Key* const row = rows + group * width;
    const __m256i own = L::all(group);
    __m256i outside = load(row) | L::equal(load(label), own);
    for (std::size_t i = kStep; i < width; i += kStep) {
      outside = L::min(outside, load(row + i) | L::equal(load(label + i), own));
    }
    const unsigned least = L::least(outside);
    if (least >= std::numeric_limits<Key>::max() - input.next) {
      *hooks++ = {group, group, kNoStage};
      continue;
    }
    const Stage stage = least + input.next;
    const Slot up = label[input.ends[stage].u] ^ label[input.ends[stage].v] ^ group;
    *hooks++ = {group, up, stage};
    Key* const merged = rows + up * width;
    for (std::size_t i = 0; i < width; i += kStep) {
      store(merged + i, L::min(load(merged + i), load(row + i)));
      const __m256i labels = load(label + i);
      store(label + i, labels ^ (L::equal(labels, own) & L::all(group ^ up)));
    }
  }
}

#endif

}  // namespace

template <class Key>
Contract<Key> choose_contraction([[maybe_unused]] std::size_t width,
                                 [[maybe_unused]] bool vectorise) {
#ifdef __x86_64__
  if (vectorise && __builtin_cpu_supports("avx2")) {
    if constexpr (sizeof(Key) == 2) {
      if (width == 32) return contract_with_avx2<Key, 32>;
      if (width == 48) return contract_with_avx2<Key, 48>;
      if (width == 64) return contract_with_avx2<Key, 64>;
    }
    return contract_with_avx2<Key, 0>;
  }
#endif
  return contract_portably<Key>;
}

template Contract<std::uint16_t> choose_contraction(std::size_t, bool);
template Contract<std::uint32_t> choose_contraction(std::size_t, bool);

}  // namespace cmst::partition
