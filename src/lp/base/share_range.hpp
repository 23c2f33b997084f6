#pragma once

#include <algorithm>
#include <cstddef>

#include "lp/base/effort.hpp"

namespace cmst::lp {

/// Into how many parts threads should divide a loop that takes this much work.
inline int parts_for(double work, const Effort& effort) {
  // Handing a part to another thread takes some microseconds.
  constexpr double kLeastWork = 15e3;
  return static_cast<int>(std::clamp<double>(work / kLeastWork, 1, effort.hands()));
}

/// Calls `task(part, begin, end)` for equal parts of the range from 0 to `size`, through
/// Effort::share, and counts the work.
template <class Task>
void share_range(std::size_t size, int parts, double work, Effort& effort, const Task& task) {
  if (parts == 1) {
    effort.work += work;
    return task(0, std::size_t{0}, size);
  }
  effort.share(parts, [&](int part, Effort& own) {
    task(part, size * part / parts, size * (part + 1) / parts);
    own.work += work / parts;
  });
}

}  // namespace cmst::lp
