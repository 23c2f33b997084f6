#pragma once

#include <cstdint>
#include <span>
#include <utility>

#include "model/errors.hpp"

namespace cmst::lp {

/// Reads a warm start's integers in order. Each call throws InputError for one that does not fit.
class NumberReader {
 public:
  explicit NumberReader(std::span<const std::int64_t> numbers) : rest_(numbers) {}

  static void require(bool condition) {
    if (!condition) throw InputError("the stored root is not one of this search");
  }
  std::int64_t next() {
    require(!rest_.empty());
    return std::exchange(rest_, rest_.subspan(1)).front();
  }
  int within(std::int64_t low, std::int64_t high) {
    const std::int64_t value = next();
    require(low <= value && value <= high);
    return static_cast<int>(value);
  }
  int count() { return within(0, std::ssize(rest_)); }
  /// All that is still to read.
  std::span<const std::int64_t> rest() const { return rest_; }

 private:
  std::span<const std::int64_t> rest_;
};

}  // namespace cmst::lp
