#include "io/text/spelled_number.hpp"

#include <algorithm>
#include <initializer_list>
#include <string>

#include "io/text/text.hpp"

namespace cmst::io {
namespace {

using Symbols = std::initializer_list<std::string_view>;

bool take_any(std::string_view& text, Symbols symbols) {
  for (const std::string_view symbol : symbols) {
    if (!text.starts_with(symbol)) continue;
    text.remove_prefix(symbol.size());
    return true;
  }
  return false;
}

std::string_view take_while(std::string_view& text, std::string_view characters) {
  const std::string_view run = text.substr(0, text.find_first_not_of(characters));
  text.remove_prefix(run.size());
  return run;
}

std::string_view take_digits(std::string_view& text) { return take_while(text, "0123456789"); }
bool take_minus(std::string_view& text) { return take_any(text, {"-", "\u2212", "\u2013"}); }

bool take_currency(std::string_view& text) {
  const bool found = take_any(text, {"$", "\u20AC", "\u00A3", "\u00A5"});
  text = trim(text);
  return found;
}

}  // namespace

std::optional<Decimal> parse_spelled(std::string_view text, DecimalMark mark) {
  const bool comma = mark == DecimalMark::kComma;
  take_currency(text);
  std::string plain = take_minus(text) ? "-" : "";
  if (!take_currency(text) && plain.empty()) take_any(text, {"+"});

  const std::string_view first = take_digits(text);
  plain += first;
  const bool may_group = !first.empty() && first.size() <= 3 && first[0] != '0';
  std::string_view rest = text;
  take_any(rest, {comma ? "." : ",", " ", "'", "\u00A0", "\u202F", "\u2009", "\u2019"});
  const std::string_view separator = text.substr(0, text.size() - rest.size());
  for (rest = text; may_group && !separator.empty() && take_any(rest, {separator}); text = rest) {
    const std::string_view group = take_digits(rest);
    if (group.size() != 3) break;
    plain += group;
  }
  if (take_any(text, {comma ? "," : "."})) plain.append(".").append(take_digits(text));
  if (take_any(text, {"e", "E"})) plain.append("e").append(take_while(text, "+-0123456789"));
  text = trim(text);
  take_currency(text);
  return text.empty() ? parse_decimal(plain) : std::nullopt;
}

bool looks_like_number(std::string_view text) {
  return parse_decimal(text) || parse_decimal(text, ',') ||
         parse_spelled(text, DecimalMark::kPoint) || parse_spelled(text, DecimalMark::kComma);
}

DecimalMark evident_mark(std::string_view text) {
  if (text.find_first_of(".,") == std::string_view::npos) return DecimalMark::kUnknown;
  const bool point = parse_spelled(text, DecimalMark::kPoint).has_value();
  const bool comma = parse_spelled(text, DecimalMark::kComma).has_value();
  if (point == comma) return DecimalMark::kUnknown;
  return point ? DecimalMark::kPoint : DecimalMark::kComma;
}

// An angle has no thousands, so either mark is a decimal one.
std::optional<double> parse_angle(std::string_view text, std::string_view hemispheres) {
  if (const std::optional<Decimal> plain = parse_decimal(text)) return plain->value();
  if (text.empty()) return std::nullopt;
  const std::size_t before = hemispheres.find(text.front());
  const std::size_t after = hemispheres.find(text.back());
  bool negative = before == 1 || after == 1;
  if (before != std::string_view::npos) {
    text.remove_prefix(1);
  } else if (after != std::string_view::npos) {
    text.remove_suffix(1);
  } else {
    negative = take_minus(text);
    if (!negative) take_any(text, {"+"});
  }

  double degrees = 0;
  for (const int per_degree : {1, 60, 3600}) {
    text = trim(text);
    std::string digits(take_while(text, "0123456789.,"));
    std::ranges::replace(digits, ',', '.');
    const std::optional<Decimal> part = parse_decimal(digits);
    if (!part || (per_degree > 1 && part->value() >= 60)) return std::nullopt;
    degrees += part->value() / per_degree;
    text = trim(text);
    if (per_degree == 1) take_any(text, {"\u00B0", "\u00BA", ":"});
    if (per_degree == 60) take_any(text, {"'", "\u2032", "\u2019", ":"});
    if (per_degree == 3600) take_any(text, {"\"", "''", "\u2033", "\u201D"});
    if (trim(text).empty()) return negative ? -degrees : degrees;
    if (part->decimals() > 0) break;
  }
  return std::nullopt;
}

}  // namespace cmst::io
