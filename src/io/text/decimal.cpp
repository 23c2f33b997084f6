#include "io/text/decimal.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>

#include "io/text/text.hpp"
#include "model/problem.hpp"

namespace cmst::io {
namespace {

// Removes a sign, and says whether it was a minus.
bool take_sign(std::string_view& text) {
  const bool minus = text.starts_with('-');
  if (minus || text.starts_with('+')) text.remove_prefix(1);
  return minus;
}

std::optional<int> parse_exponent(std::string_view text) {
  constexpr int kBeyondAnyUse = 9999;
  const bool minus = take_sign(text);
  if (text.empty()) return std::nullopt;
  int exponent = 0;
  for (const char c : text) {
    if (!is_digit(c)) return std::nullopt;
    exponent = std::min(10 * exponent + (c - '0'), kBeyondAnyUse);
  }
  return minus ? -exponent : exponent;
}

}  // namespace

std::optional<std::int64_t> Decimal::scaled(int decimals) const {
  std::int64_t size = std::abs(digits);
  int shift = exponent + decimals;
  if (cut && shift >= 0) return std::nullopt;
  for (; shift > 0 && size != 0; --shift) {
    if (size > kMaxSum / 10) return std::nullopt;
    size *= 10;
  }
  // The first digit that is dropped decides the rounding on its own.
  for (; shift < 0 && size != 0; ++shift) size = (shift == -1 ? size + 5 : size) / 10;
  return digits < 0 ? -size : size;
}

std::int64_t Decimal::rounded(int decimals, bool up) const {
  Decimal kept{digits, exponent};
  bool rest = cut;
  for (; kept.exponent < -decimals; ++kept.exponent, kept.digits /= 10)
    rest |= kept.digits % 10 != 0;
  return std::min(kept.scaled(decimals).value_or(kMaxSum + 1) + (up && rest ? 1 : 0), kMaxSum + 1);
}

double Decimal::value() const {
  const long double power = std::pow(10.0L, std::min(std::abs(exponent), 400));
  const long double result = exponent < 0 ? digits / power : digits * power;
  return std::abs(result) > 1e300L ? std::copysign(HUGE_VAL, digits) : static_cast<double>(result);
}

std::optional<Decimal> parse_decimal(std::string_view text, char decimal_mark) {
  constexpr std::int64_t kFull = 100'000'000'000'000'000;
  const bool minus = take_sign(text);
  Decimal number;
  bool any_digit = false;
  bool fraction = false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    if (is_digit(c)) {
      any_digit = true;
      if (number.digits < kFull) {
        number.digits = 10 * number.digits + (c - '0');
      } else {
        ++number.exponent;
        number.cut |= c != '0';
      }
      if (fraction) --number.exponent;
    } else if (c == decimal_mark && !fraction) {
      fraction = true;
    } else {
      const auto power = c == 'e' || c == 'E' ? parse_exponent(text.substr(i + 1)) : std::nullopt;
      if (!power) return std::nullopt;
      number.exponent += *power;
      break;
    }
  }
  if (!any_digit) return std::nullopt;
  if (number.digits == 0) return Decimal{};
  for (; number.exponent < 0 && number.digits % 10 == 0 && !number.cut; ++number.exponent) {
    number.digits /= 10;
  }
  if (minus) number.digits = -number.digits;
  return number;
}

double number_or(double otherwise, std::string_view text, char decimal_mark) {
  const std::optional<Decimal> number = parse_decimal(text, decimal_mark);
  return number ? number->value() : otherwise;
}

std::optional<std::int64_t> parse_count(std::string_view text) {
  const std::optional<Decimal> number = parse_decimal(text);
  if (!number || number->digits < 0 || number->exponent < 0) return std::nullopt;
  return number->scaled(0).value_or(kMaxSum);
}

std::string why_not_a_number(std::string_view text) {
  if (text.empty()) return "is empty";
  std::string_view unsigned_text = text;
  take_sign(unsigned_text);
  const std::string word = lower(unsigned_text);
  const bool infinite = word == "inf" || word == "infinity" || word == "nan" || word == "\u221E";
  return quote(text) + (infinite ? " is not finite" : " is not a number");
}

std::string format_scaled(std::int64_t value, int decimals) {
  std::string text = std::to_string(value);
  if (decimals == 0) return text;
  const int sign = value < 0 ? 1 : 0;
  text.insert(sign, std::max(0, decimals + 1 + sign - static_cast<int>(text.size())), '0');
  text.insert(text.size() - decimals, 1, '.');
  return text;
}

}  // namespace cmst::io
