#include "cli/command_line.hpp"

#include <algorithm>
#include <optional>

#include "io/text/text.hpp"
#include "model/errors.hpp"

namespace cmst::cli {
namespace {

/// One word that starts with a dash: its flag, and the value if that is in the same word.
struct Flag {
  std::string_view name;
  std::optional<std::string_view> value = {};
};

Flag flag_in(std::string_view word) {
  const std::size_t end = word.starts_with("--") ? word.find('=') : 2;
  if (end >= word.size()) return {word};
  return {word.substr(0, end), word.substr(word[end] == '=' ? end + 1 : end)};
}

const core::Option& option_for(core::Command command, std::string_view flag) {
  const std::vector<const core::Option*> options = core::options_of(command);
  const auto found = flag.starts_with("--")
                         ? std::ranges::find(options, flag.substr(2), &core::Option::name)
                         : std::ranges::find(options, flag[1], &core::Option::letter);
  if (found == options.end())
    throw InputError("there is no option " + io::quote(flag) + "; see --help");
  return **found;
}

}  // namespace

CommandLine split(core::Command command, std::span<const char* const> words) {
  CommandLine line;
  for (auto next = words.begin(); next != words.end();) {
    const std::string_view word = *next++;
    if (word == "--") {
      line.files.insert(line.files.end(), next, words.end());
      break;
    }
    if (word.size() < 2 || word[0] != '-') {
      line.files.emplace_back(word);
      continue;
    }
    auto [flag, value] = flag_in(word);
    if (flag == "-h" || flag == "--help") {
      line.help = true;
      continue;
    }
    const core::Option& option = option_for(command, flag);
    if (!value && option.type.kind == core::Type::Kind::kSwitch) value = "true";
    if (!value && next == words.end())
      throw InputError(std::string(flag) + " needs a value; see --help");
    line.arguments.emplace_back(option.name, value ? *value : *next++);
  }
  return line;
}

}  // namespace cmst::cli
