#include "io/document/number_format.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <ctime>

#include "io/text/text.hpp"

namespace cmst::io {
namespace {

constexpr double kSecondsOfDay = 86'400;

// Parts a code's first section into its symbols and the text that it only prints.
void split_code(std::string_view code, std::string& symbols, std::string& printed) {
  while (!code.empty() && code[0] != ';') {
    if (take_any(code, {"\""})) {
      printed += take_until(code, '"');
    } else if (take_any(code, {"["})) {
      // A colour, a condition or a locale, unless it is elapsed time as in [h].
      const std::string inside = lower(take_until(code, ']'));
      if (is_among(inside, "h hh m mm s ss")) symbols += 'h';
    } else {
      const bool escaped = code.size() > 1 && take_any(code, {"\\", "_", "*"});
      (escaped || static_cast<unsigned char>(code[0]) >= 0x80 ? printed : symbols) += code[0];
      code.remove_prefix(1);
    }
  }
}

std::string date_text(double days, bool from_1904) {
  constexpr double kLastDay = 2'958'465;
  const double days_to_1970 = from_1904 ? 24'107 : 25'569;
  const auto seconds =
      static_cast<std::time_t>((std::clamp(days, 0.0, kLastDay) - days_to_1970) * kSecondsOfDay);
  std::tm date{};
  gmtime_r(&seconds, &date);
  return fmt::format("{}-{:02}-{:02}", date.tm_year + 1900, date.tm_mon + 1, date.tm_mday);
}

std::string time_text(double days) {
  const double seconds = std::round(std::abs(days) * kSecondsOfDay * 1e4) / 1e4;
  return fmt::format("{}{}:{:02}:{:02g}", days < 0 ? "-" : "", std::floor(seconds / 3600),
                     std::floor(std::fmod(seconds, 3600) / 60), std::fmod(seconds, 60));
}

}  // namespace

NumberFormat::NumberFormat(int built_in) {
  const auto within = [built_in](int low, int high) { return built_in >= low && built_in <= high; };
  if (within(9, 10)) type_ = CellType::kPercent;
  if (within(14, 17) || within(22, 22) || within(27, 36) || within(50, 58)) type_ = CellType::kDate;
  if (within(18, 21) || within(45, 47)) type_ = CellType::kTime;
}

NumberFormat::NumberFormat(std::string_view code) {
  std::string symbols;
  std::string printed;
  split_code(code, symbols, printed);
  symbols = lower(symbols);
  const auto has_any = [&](std::string_view set) {
    return symbols.find_first_of(set) != std::string::npos;
  };
  // Letters beside digits are a unit, as in 0.0 m, unless the digits are parts of a second.
  if ((has_any("0#?") && !contains(symbols, "s.0")) || contains(symbols, "general") ||
      contains(symbols, "standard")) {
    if (has_any("%")) type_ = CellType::kPercent;
    unit_ = find_unit(trim(printed));
  } else if (has_any("yd") || (has_any("m") && !has_any("hs"))) {
    type_ = CellType::kDate;
  } else if (has_any("h") && (contains(printed, "\u00B0") || contains(printed, "\u00BA"))) {
    factor_ = printed.find_first_of("SW") == std::string::npos ? 24 : -24;
  } else if (has_any("hs")) {
    type_ = CellType::kTime;
  }
}

TypedText NumberFormat::apply(const std::string& digits, bool from_1904) const {
  if (is_number(type_) && factor_ == 1 && digits.find_first_of(".eE") == std::string::npos)
    return {digits, type_};
  double value = 0;
  const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
  if (error != std::errc() || *end != '\0' || !std::isfinite(value)) return {digits};
  if (type_ == CellType::kDate) return {date_text(value, from_1904), type_};
  if (type_ == CellType::kTime) return {time_text(value), type_};
  // A spreadsheet keeps 15 digits, but may save 10.2 as 10.199999999999999.
  return {fmt::format("{:.15g}", value * factor_), type_};
}

}  // namespace cmst::io
