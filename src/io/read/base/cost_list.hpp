#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/read/base/options.hpp"
#include "io/text/decimal.hpp"
#include "io/text/source.hpp"
#include "model/problem.hpp"

namespace cmst::io {

/// The decimals that keep six significant digits of the largest cost, but never less than units.
int decimals_for_six_digits(double largest);

/// A file's costs as whole numbers on one scale: the finest that any of them needs, or the one that
/// the user chose.
class CostList {
 public:
  CostList(const Source& source, const ReadOptions& options);

  /// Reserves no more than the file can hold, whatever its header claims.
  void reserve(std::size_t count);
  /// `where` points into the source. Throws InputError for a negative or overflowing cost.
  void add(Decimal cost, const char* where);
  /// As above, for a word of the source that should be a number.
  void add(std::string_view word);
  /// As above, by its shortest digits, which need not be meant exactly. Infinity and NaN are no
  /// edge.
  void add_float(double cost);
  /// Stands in for a value that means nothing, such as one on the diagonal.
  void skip() { append(0, nullptr); }
  /// Adds kNoEdge, as the others do for what --no-edge names.
  void add_absent();
  bool is_no_edge(std::string_view word);
  bool is_no_edge(Decimal cost);

  /// Fixes the scale; call it before values(). Throws InputError unless every tree on this many
  /// vertices has a cost that fits.
  void settle(int vertices);

  const std::vector<Cost>& values() const { return values_; }
  void set(std::size_t index, Cost cost) { values_[index] = cost; }
  int decimals() const { return decimals_; }
  Cost largest() const { return largest_; }
  /// Whether the costs were floating-point numbers, and settle() rounded them.
  bool rounded() const { return rounded_; }
  /// The counts of absent edges, and of the Decimals that were zero.
  std::int64_t absent() const { return absent_; }
  std::int64_t zeros() const { return zeros_; }
  /// Whether any entry was what --no-edge names.
  bool met_no_edge() const { return met_no_edge_; }

 private:
  void append(Cost cost, const char* where);
  void refine(int decimals, const char* where);
  void overflow(const char* where, int decimals);
  void round_floats(int vertices);

  const Source* source_;
  /// Whether they are lengths for cables to price, which are not to be rounded.
  bool lengths_;
  bool fixed_;
  int decimals_;
  std::string no_edge_word_;
  std::optional<double> no_edge_number_;
  std::vector<Cost> values_;
  Cost largest_ = 0;
  const char* largest_at_ = nullptr;
  std::int64_t absent_ = 0;
  std::int64_t zeros_ = 0;
  /// The costs with as many digits as a double holds.
  std::int64_t long_ = 0;
  bool given_floats_ = false;
  bool met_no_edge_ = false;
  bool rounded_ = false;
  /// Once such costs overflow: why, and all costs until settle(), with -1 for kNoEdge.
  std::string refusal_;
  std::vector<double> floats_;
};

}  // namespace cmst::io
