#include "io/text/units.hpp"

#include <algorithm>
#include <string>
#include <vector>

#include "io/text/decimal.hpp"
#include "io/text/text.hpp"

namespace cmst::io {
namespace {

using Kind = Unit::Kind;

constexpr Unit kKnownUnits[] = {
    {"m", Kind::kLength, 1, "m metre metres meter meters"},
    {"km", Kind::kLength, 1000, "km kilometre kilometres kilometer kilometers"},
    {"ft", Kind::kLength, 0.3048, "ft foot feet"},
    {"us-ft", Kind::kLength, 1200.0 / 3937, "us-ft usft ftus"},
    {"kft", Kind::kLength, 304.8, "kft"},
    {"yd", Kind::kLength, 0.9144, "yd yard yards"},
    {"mi", Kind::kLength, 1609.344, "mi mile miles"},
    {"nmi", Kind::kLength, 1852, "nmi"},
    {"W", Kind::kPower, 1, "w wp watt watts"},
    {"kW", Kind::kPower, 1e3, "kw kwp kwe kwac kwdc kilowatt kilowatts"},
    {"MW", Kind::kPower, 1e6, "mw mwp mwe mwac mwdc megawatt megawatts"},
    {"GW", Kind::kPower, 1e9, "gw gigawatt gigawatts"},
    {"VA", Kind::kApparentPower, 1, "va"},
    {"kVA", Kind::kApparentPower, 1e3, "kva"},
    {"MVA", Kind::kApparentPower, 1e6, "mva"},
    {"A", Kind::kCurrent, 1, "a amp amps ampere amperes"},
    {"kA", Kind::kCurrent, 1e3, "ka"},
    {"kWh", Kind::kEnergy, 1e3, "kwh"},
    {"MWh", Kind::kEnergy, 1e6, "mwh"},
    {"GWh", Kind::kEnergy, 1e9, "gwh"},
    {"kg", Kind::kMass, 1, "kg"},
    {"t", Kind::kMass, 1e3, "t tonne tonnes"},
    {"l", Kind::kVolume, 1, "l litre litres liter liters"},
    {"m3", Kind::kVolume, 1e3, "m3"},
    {"kbit/s", Kind::kDataRate, 1e3, "kbps kbit"},
    {"Mbit/s", Kind::kDataRate, 1e6, "mbps mbit"},
    {"Gbit/s", Kind::kDataRate, 1e9, "gbps gbit"},
    {"turbines", Kind::kTerminals, 1, "turbines wtgs terminals"}};

struct Token {
  std::string text;
  /// The character before it, such as a bracket or a slash.
  char after;
};

// The runs of letters and digits. "loadMW" and "100m" are two each, but "kW" and "m3" are one.
std::vector<Token> tokens_of(std::string_view name) {
  std::vector<Token> tokens;
  char previous = ' ';
  for (const char c : name) {
    const bool within = is_letter(previous) || is_digit(previous);
    const bool hump =
        c >= 'A' && c <= 'Z' && previous >= 'a' && within && tokens.back().text.size() > 1;
    if (is_letter(c) || is_digit(c)) {
      if (!within || hump || (is_digit(previous) && is_letter(c))) tokens.push_back({"", previous});
      tokens.back().text += c;
    }
    previous = c;
  }
  return tokens;
}

// The number of units in "per 1,000 ft" or "EUR/500 m", where `unit` is the place of the unit.
// It is 1 for a number that may be something else, such as the year in "price 2024/m".
double count_of_units(const std::vector<Token>& tokens, std::size_t unit) {
  std::string digits;
  std::size_t first = unit;
  while (first > 0 && std::ranges::all_of(tokens[first - 1].text, is_digit)) {
    digits.insert(0, tokens[--first].text);
    if (tokens[first].text != "000") break;
  }
  const std::int64_t count = digits.empty() ? 1 : parse_count(digits).value_or(1);
  const bool divides = tokens[first].after == '/' ||
                       (first > 0 && is_among(lower(tokens[first - 1].text), "per pro par"));
  return count == 100 || count == 1000 || (divides && count > 0) ? static_cast<double>(count) : 1;
}

}  // namespace

const Unit* find_unit(std::string_view word) {
  const std::string key = lower(word);
  for (const Unit& unit : kKnownUnits) {
    if (is_among(key, unit.spellings)) return &unit;
  }
  return nullptr;
}

// Of several the last counts, as in "capacity of turbines (MW)".
const Unit* load_unit_in(std::string_view name) {
  const Unit* found = nullptr;
  for (const auto& [text, after] :
       tokens_of(fold(name) == lower(name) ? std::string(name) : fold(name))) {
    const Unit* const unit = find_unit(text);
    // The A of "demand A" may be a scenario, and that of "kWh/a" is a year.
    const bool sure = text.size() > 1 || after == '(' || after == '[';
    if (unit != nullptr && unit->kind != Kind::kLength && sure) found = unit;
  }
  return found;
}

double metres_priced_in(std::string_view name) {
  const std::vector<Token> tokens = tokens_of(name);
  for (std::size_t at = tokens.size(); at-- > 0;) {
    const Unit* const unit = find_unit(tokens[at].text);
    if (unit == nullptr || unit->kind != Kind::kLength) continue;
    const std::string before = at > 0 ? lower(tokens[at - 1].text) : "";
    // An M may stand for millions, as in "price (M EUR)".
    if (tokens[at].text == "M" && tokens[at].after != '/' && before != "per") continue;
    return unit->size * count_of_units(tokens, at);
  }
  return 0;
}

std::string currency_in(std::string_view name) {
  constexpr std::string_view kMoney =
      "EUR USD GBP DKK NOK SEK PLN CHF CNY RMB JPY KRW TWD INR AUD CAD NZD BRL ZAR \u20AC $ \u00A3 "
      "\u00A5";
  for (std::string_view rest = kMoney; !rest.empty();) {
    const std::string_view code = take_word(rest);
    const std::size_t at = lower(name).find(lower(code));
    if (at == name.npos || (at + code.size() < name.size() && is_letter(name[at + code.size()])))
      continue;
    std::string_view before = name.substr(0, at);
    if (before.ends_with(' ')) before.remove_suffix(1);
    const std::string_view word = before.substr(before.find_last_of(" ([_'") + 1);
    if (is_among(word, "k M")) return std::string(word).append(code);
    if (is_among(lower(word), "1000 thousand million mio mn")) return "";
    if (at == 0 || !is_letter(name[at - 1])) return std::string(code);
  }
  return "";
}

std::string_view describe(Unit::Kind kind) {
  constexpr std::string_view kNames[] = {"a length",  "a power",     "a power",
                                         "a current", "an energy",   "a mass",
                                         "a volume",  "a data rate", "a count of terminals"};
  return kNames[static_cast<int>(kind)];
}

}  // namespace cmst::io
