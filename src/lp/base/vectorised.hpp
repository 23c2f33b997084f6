#pragma once

namespace cmst::lp {

/// The instructions that a hot loop may use. Results are the same to the bit with either.
enum class Instructions { kBaseline, kWide };

#if defined(__x86_64__)
inline Instructions best_instructions() {
  return __builtin_cpu_supports("avx2") ? Instructions::kWide : Instructions::kBaseline;
}

template <class Loop>
[[gnu::target("avx2"), gnu::flatten]] void run_wide(const Loop& loop) {
  loop();
}
#else
inline Instructions best_instructions() { return Instructions::kBaseline; }

template <class Loop>
void run_wide(const Loop& loop) {
  loop();
}
#endif

/// Runs a loop that is compiled twice, for any processor and for one with AVX2.
template <class Loop>
void vectorised(Instructions instructions, const Loop& loop) {
  if (instructions == Instructions::kWide) {
    run_wide(loop);
  } else {
    loop();
  }
}

}  // namespace cmst::lp
