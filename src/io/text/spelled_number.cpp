#include "io/text/spelled_number.hpp"

#include <string>

#include "io/text/text.hpp"

namespace cmst::io {
namespace {

std::string_view take_digits(std::string_view& text) { return take_while(text, "0123456789"); }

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

bool is_placeholder(std::string_view text) {
  if (!text.empty() && is_digit(text.back())) return false;
  return text.empty() ||
         is_among(lower(text),
                  "inf +inf .inf infinity \u221E na n/a n.a. <na> #n/a #nv nan null none - -- "
                  "\u2013 \u2014");
}

}  // namespace cmst::io
