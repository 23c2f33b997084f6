#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "io/text/decimal.hpp"
#include "io/text/source.hpp"
#include "model/problem.hpp"

namespace cmst::io {

/// A file's costs as whole numbers on one scale: the finest that any of them needs, or the one that
/// the user chose.
class CostList {
 public:
  CostList(const Source& source, std::optional<int> decimals)
      : source_(&source), fixed_(decimals.has_value()), decimals_(decimals.value_or(0)) {}

  /// Reserves no more than the file can hold, whatever its header claims.
  void reserve(std::size_t count);
  /// `where` points into the source. Throws InputError for a negative or overflowing cost.
  void add(Decimal cost, const char* where);
  /// As above, for a word of the source that should be a number.
  void add(std::string_view word);
  /// Stands in for a value that means nothing, such as one on the diagonal.
  void skip() { values_.push_back(0); }

  /// Throws InputError unless every tree on this many vertices has a cost that fits.
  void require_summable(int vertices) const;

  const std::vector<Cost>& values() const { return values_; }
  int decimals() const { return decimals_; }

 private:
  void append(Cost cost, const char* where);
  void refine(int decimals, const char* where);
  [[noreturn]] void overflow(const char* where, int decimals) const;

  const Source* source_;
  bool fixed_;
  int decimals_;
  std::vector<Cost> values_;
  Cost largest_ = 0;
  const char* largest_at_ = nullptr;
};

}  // namespace cmst::io
