#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace cmst::io {

enum class DecimalMark { kUnknown, kPoint, kComma };

inline constexpr int kMaxDecimals = 18;

/// A number as it was written: digits * 10^exponent.
struct Decimal {
  std::int64_t digits = 0;
  int exponent = 0;
  /// Whether digits other than zeros were cut off after the eighteenth.
  bool cut = false;

  /// The decimals that it takes to hold the number exactly.
  int decimals() const { return cut ? kMaxDecimals + 1 : exponent < 0 ? -exponent : 0; }
  /// The number times 10^decimals, halves rounded away from zero; nothing if that passes 2^60.
  std::optional<std::int64_t> scaled(int decimals) const;
  /// The same, but rounded down or up, for a number that is not negative. Past 2^60 it is 2^60 + 1.
  std::int64_t rounded(int decimals, bool up) const;
  double value() const;
};

/// Reads forms such as 12, -0.5, .5 and 1.2E+03, and nothing else.
std::optional<Decimal> parse_decimal(std::string_view text, char decimal_mark = '.');
/// The value of such a text, or `otherwise` if it is none.
double number_or(double otherwise, std::string_view text, char decimal_mark = '.');

/// Reads a whole number that is not negative. One past 2^60 comes back as 2^60.
std::optional<std::int64_t> parse_count(std::string_view text);

inline bool is_count(std::string_view text) { return parse_count(text).has_value(); }

/// Why parse_decimal refused the text, to follow a subject such as "the cost".
std::string why_not_a_number(std::string_view text);

/// value / 10^decimals, exactly and with all the decimals.
std::string format_scaled(std::int64_t value, int decimals);

}  // namespace cmst::io
