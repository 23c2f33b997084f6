#include "io/text/angle.hpp"

#include <algorithm>
#include <string>

#include "io/text/decimal.hpp"
#include "io/text/spelled_number.hpp"
#include "io/text/text.hpp"

namespace cmst::io {
namespace {

constexpr std::string_view kDigitsAndMarks = "0123456789.,";

char hemisphere_letter(char c) {
  const std::size_t at = std::string_view("NSEWOnsewo").find(c);
  return at == std::string_view::npos ? '\0' : "NSEWO"[at % 5];
}

// Removes the letter from either end. The s of 54d02m46s stands for seconds.
char take_hemisphere(std::string_view& text) {
  char letter = hemisphere_letter(text.front());
  if (letter != 0) {
    text.remove_prefix(1);
  } else if (text.back() != 's' || !contains(text, 'm')) {
    letter = hemisphere_letter(text.back());
    if (letter != 0) text.remove_suffix(1);
  }
  return letter;
}

bool take_unit(std::string_view& text, int per_degree) {
  if (per_degree == 1) {
    return take_any(text, {"\u00B0", "\u00BA", "\u02DA", "deg", "d", "o", "*", ":", "-"});
  }
  if (per_degree == 60) {
    return take_any(text, {"'", "\u2032", "\u2019", "\u2018", "\u00B4", "`", "min", "m", ":", "-"});
  }
  return take_any(text, {"\"", "''", "\u2033", "\u201D", "\u201C", "\u2032\u2032", "\u2019\u2019",
                         "\u00B4\u00B4", "sec", "s"});
}

// Charts put the unit's sign above the decimal mark: 02'.771 is 2.771 minutes.
bool is_bare_fraction(std::string_view text) {
  return text.size() > 1 && (text[0] == '.' || text[0] == ',') &&
         std::all_of(text.begin() + 1, text.end(), is_digit);
}

}  // namespace

// An angle has no thousands, so either mark is a decimal one.
std::optional<Angle> parse_angle(std::string_view text) {
  if (const std::optional<Decimal> plain = parse_decimal(text)) return Angle{plain->value()};
  if (text.empty()) return std::nullopt;
  Angle angle{0, take_hemisphere(text)};
  text = trim(text);
  const bool negative = take_minus(text);
  if (!negative) take_any(text, {"+"});

  for (const int per_degree : {1, 60, 3600}) {
    text = trim(text);
    std::string digits(take_while(text, kDigitsAndMarks));
    text = trim(text);
    if (take_unit(text, per_degree)) {
      if (is_bare_fraction(trim(text))) digits += take_while(text = trim(text), kDigitsAndMarks);
    } else if (per_degree == 1 && angle.hemisphere == 0 && !text.empty() && text[0] < 'a') {
      angle.hemisphere = hemisphere_letter(text[0]);  // As in 54N02.771.
      if (angle.hemisphere != 0) text.remove_prefix(1);
    }
    std::ranges::replace(digits, ',', '.');
    const std::optional<Decimal> part = parse_decimal(digits);
    // Rounding may turn 59.9996 into 60.000.
    const double most = contains(digits, '.') ? 60 : 59;
    if (!part || (per_degree > 1 && part->value() > most)) return std::nullopt;
    angle.degrees += part->value() / per_degree;
    if (trim(text).empty())
      return Angle{negative ? -angle.degrees : angle.degrees, angle.hemisphere};
    if (part->decimals() > 0) break;
  }
  return std::nullopt;
}

bool looks_like_quantity(std::string_view text) {
  return looks_like_number(text) || (!text.empty() && is_digit(text[0]) && parse_angle(text));
}

char parse_hemisphere(std::string_view text) {
  const bool named = text.size() == 1 || is_among(lower(text), "north south east west nord sud");
  return named ? hemisphere_letter(text[0]) : '\0';
}

}  // namespace cmst::io
