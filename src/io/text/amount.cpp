#include "io/text/amount.hpp"

#include <cfloat>
#include <charconv>
#include <cmath>
#include <cstdlib>
#include <string>

namespace cmst::io {
namespace {

// Noise starts well behind the decimal mark, so a trillion and a cent has none.
constexpr int kFewestNoisyDecimals = 7;
// A float32 that is written out has at least twice the digits that it can hold.
constexpr int kFewestDigitsOfFloat = 2 * FLT_DIG;
// A few operations on doubles leave this many digits intact.
constexpr int kSoundDigits = 13;
// So many zeros or nines in a row, between the digits that were meant and the noise, are no chance.
constexpr int kShortestRun = 5;

int count_digits(Decimal number) {
  int count = 0;
  for (std::int64_t rest = number.digits; rest != 0; rest /= 10) ++count;
  return count;
}

// The value's shortest digits, or as many as `format` asks for.
template <class Float, class... Format>
Decimal digits_of(Float value, Format... format) {
  char text[40];
  const char* const end = std::to_chars(text, text + sizeof text, value, format...).ptr;
  return parse_decimal({text, end}).value_or(Decimal{});
}

Decimal rounded_to(int digits, double value) {
  return digits_of(value, std::chars_format::scientific, digits - 1);
}

// Whether a program could have written the value so. The last digit may be cut or rounded.
bool spells(Decimal number, double value) {
  Decimal written = rounded_to(count_digits(number), value);
  if (count_digits(written) < kFewestDigitsOfFloat) return false;
  written.exponent -= number.exponent;
  return std::abs(written.scaled(0).value_or(0) - number.digits) <= (number.cut ? 1 : 0);
}

double nearest_double(Decimal number) {
  const std::string text = std::to_string(number.digits) + 'e' + std::to_string(number.exponent);
  return std::strtod(text.c_str(), nullptr);
}

// Zeros at the end of a whole number go into its digits, as when it is written in full.
Decimal in_full(Decimal number) {
  return number.exponent > 0 ? Decimal{number.scaled(0).value_or(0)} : number;
}

}  // namespace

Decimal without_noise(Decimal number) {
  if (number.exponent > -kFewestNoisyDecimals) return number;
  const int digits = count_digits(number);
  if (digits < kFewestDigitsOfFloat) return number;
  const double value = nearest_double(number);

  const auto single = static_cast<float>(value);
  if (spells(number, single)) {
    const Decimal meant = digits_of(single, std::chars_format::scientific);
    if (meant.digits != 0 && count_digits(meant) <= FLT_DIG) return in_full(meant);
  }
  // A double gives back any number of up to 15 digits, so those are what someone typed.
  if (digits <= DBL_DIG || !spells(number, value)) return number;
  for (int kept = kSoundDigits; kept < digits; ++kept) {
    const Decimal meant = rounded_to(kept, value);
    if (meant.digits != 0 && count_digits(meant) + kShortestRun <= kept) return in_full(meant);
  }
  return number;
}

Decimal decimal_of(double value) { return digits_of(value); }

}  // namespace cmst::io
