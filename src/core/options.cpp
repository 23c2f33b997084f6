#include "core/options.hpp"

#include <fmt/format.h>

#include "core/quantities.hpp"
#include "io/text/mention.hpp"
#include "io/text/text.hpp"
#include "model/errors.hpp"

namespace cmst::core {
namespace {

std::optional<std::uint64_t> position_among(std::string_view word, std::string_view choices) {
  for (std::uint64_t position = 0; !choices.empty(); ++position) {
    if (io::take_word(choices) == word) return position;
  }
  return std::nullopt;
}

/// "a b c" becomes "a, b or c".
std::string one_of(std::string_view choices) {
  std::string list(io::take_word(choices));
  while (!choices.empty()) {
    const std::string_view word = io::take_word(choices);
    list.append(choices.empty() ? " or " : ", ").append(word);
  }
  return list;
}

}  // namespace

std::vector<const Option*> options_of(unsigned commands) {
  std::vector<const Option*> options;
  for (const Section& section : option_table()) {
    if ((section.commands & commands) == 0) continue;
    for (const Option& option : section.options) options.push_back(&option);
  }
  return options;
}

std::string full_help(const Option& option) {
  std::string help(option.help);
  if (option.type.repeats) help += ". May be repeated";
  if (!option.preset.empty()) help += fmt::format(" (default: {})", option.preset);
  return help;
}

Value parse_value(const Option& option, const std::string& text) {
  using enum Type::Kind;
  if (text.empty()) throw InputError(io::mention(option.name) + " is empty");
  const auto refusal = [&](std::string_view wanted) {
    return InputError(
        fmt::format("{} is {}, not {}", io::mention(option.name), wanted, io::quote(text)));
  };
  const auto require = [&](auto parsed, std::string_view wanted) {
    if (!parsed) throw refusal(wanted);
    return *parsed;
  };
  const Type& type = option.type;
  Value value{.text = text};
  switch (type.kind) {
    case kSwitch:
      value.on = io::is_among(io::lower(text), "true t 1");
      if (!value.on && !io::is_among(io::lower(text), "false f 0")) throw refusal("true or false");
      break;
    case kChoice:
      value.text = io::lower(text);
      value.whole = require(position_among(value.text, type.choices), one_of(type.choices));
      break;
    case kWhole: {
      std::string_view digits = io::trim(text);
      io::take_any(digits, {"+"});
      const std::optional<std::uint64_t> whole = parse_whole(digits);
      if (!whole || *whole < type.least || *whole > type.most) {
        throw refusal(fmt::format("a whole number from {}{}", type.least,
                                  type.most < Type().most ? fmt::format(" to {}", type.most) : ""));
      }
      value.whole = *whole;
      break;
    }
    case kAmount:
      value.amount = require(io::parse_decimal(io::trim(text)), "a number");
      if (value.amount.digits < 0) throw refusal("a number from 0");
      value.real = value.amount.value();
      break;
    case kCount:
      value.real = require(parse_count(io::trim(text)), "a number such as 5000000, 2e9 or 30G");
      break;
    case kBytes:
      value.whole = require(parse_bytes(io::trim(text)), "a size such as 500M or 4G");
      break;
    case kDuration:
      value.real =
          require(parse_duration(text), "a time such as 90, 0.5s, 15m, 2h, 3d or 1-12:00:00");
      break;
    case kPercent:
      value.real = require(parse_percent(text), "a percentage from 0 to 100");
      break;
    case kText:
    case kFile:
      break;
  }
  return value;
}

}  // namespace cmst::core
