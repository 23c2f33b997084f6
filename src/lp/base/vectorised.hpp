#pragma once

namespace cmst::lp {

/// The instructions that a hot loop may use. Results are the same to the bit with any.
enum class Instructions { kBaseline, kWide, kWidest };

#if defined(__x86_64__)
inline Instructions best_instructions() {
  if (__builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512vl"))
    return Instructions::kWidest;
  return __builtin_cpu_supports("avx2") ? Instructions::kWide : Instructions::kBaseline;
}

template <class Loop>
[[gnu::target("avx2"), gnu::flatten]] void run_wide(const Loop& loop) {
  loop();
}

template <class Loop>
[[gnu::target("avx512bw,avx512vl"), gnu::flatten]] void run_widest(const Loop& loop) {
  loop();
}
#else
inline Instructions best_instructions() { return Instructions::kBaseline; }

template <class Loop>
void run_wide(const Loop& loop) {
  loop();
}

template <class Loop>
void run_widest(const Loop& loop) {
  loop();
}
#endif

/// Runs a loop that is compiled three times: for any processor, for AVX2 and for AVX-512.
template <class Loop>
void vectorised(Instructions instructions, const Loop& loop) {
  if (instructions == Instructions::kWidest) {
    run_widest(loop);
  } else if (instructions == Instructions::kWide) {
    run_wide(loop);
  } else {
    loop();
  }
}

}  // namespace cmst::lp
