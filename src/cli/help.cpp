#include "cli/help.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "io/text/text.hpp"

namespace cmst::cli {
namespace {

constexpr std::size_t kHelpWidth = 100;
/// Where the text on an option begins.
constexpr std::size_t kHelpColumn = 31;

/// Continues a line with the text, and breaks it into more lines with this indent.
std::string wrap(std::string line, std::string_view text, std::size_t indent) {
  std::string lines;
  line.resize(std::max(line.size(), indent), ' ');
  for (std::string_view space; !text.empty(); space = " ") {
    const std::string_view word = io::take_word(text);
    if (line.size() + 1 + word.size() > kHelpWidth) {
      lines += std::exchange(line, std::string(indent, ' ')) + '\n';
      space = "";
    }
    line.append(space).append(word);
  }
  return lines + line + '\n';
}

std::string synopsis(const Command& command) {
  return fmt::format("cmst {} {}{}[OPTION...]", command.name, command.operands,
                     command.operands.empty() ? "" : " ");
}

std::string short_flag(const core::Option& option) {
  return option.letter == 0 ? "" : fmt::format("-{}, ", option.letter);
}

/// Text that roff shows as it is, and whose flags can be copied.
std::string roff(std::string_view text) {
  std::string escaped = "\\&";
  for (const char letter : text) escaped += letter == '-' ? "\\-" : std::string(1, letter);
  return escaped;
}

std::string names_of(unsigned ids) {
  std::string names;
  for (const Command& command : commands()) {
    if ((command.id & ids) != 0) names.append(names.empty() ? "" : ", ").append(command.name);
  }
  return names;
}

}  // namespace

std::string overview() {
  std::string text =
      "cmst: an exact solver for the capacitated minimum spanning tree problem\n\nUsage:\n";
  for (const Command& command : commands())
    text += fmt::format("  {:<44}{}\n", synopsis(command), command.purpose);
  return text +
         "  cmst --version\n\n"
         "Each command has its own --help. To search on many cores: mpirun -np N cmst solve ...\n";
}

std::string help(const Command& command) {
  std::string text = "Usage: " + synopsis(command) + "\n\n" + wrap("", command.introduction, 0);
  std::string_view title;
  for (const core::Section& section : core::option_table()) {
    if ((section.commands & command.id) == 0) continue;
    if (std::exchange(title, section.title) != section.title) text += fmt::format("\n{}:\n", title);
    for (const core::Option& option : section.options) {
      text += wrap(
          fmt::format("  {:>4}--{} {} ", short_flag(option), option.name, option.type.placeholder),
          full_help(option), kHelpColumn);
    }
  }
  return text + '\n' + wrap("  -h, --help", "Print this help", kHelpColumn) + "\nExamples:\n" +
         std::string(command.examples);
}

std::string manual() {
  std::string text = ".SH COMMANDS\n";
  for (const Command& command : commands())
    text += fmt::format(".TP\n.B {}\n{}\n", roff(synopsis(command)), roff(command.introduction));
  text += ".SH OPTIONS\n";
  for (const core::Section& section : core::option_table()) {
    text += fmt::format(".SS {} ({})\n", section.title, names_of(section.commands));
    for (const core::Option& option : section.options) {
      text += fmt::format(".TP\n\\fB{}\\fR \\fI{}\\fR\n{}.\n",
                          roff(fmt::format("{}--{}", short_flag(option), option.name)),
                          option.type.placeholder, roff(full_help(option)));
    }
  }
  return text;
}

std::string completions(std::string_view command, std::string_view previous) {
  std::string words;
  if (command.empty()) {
    for (const Command& each : commands()) words += fmt::format("{}\n", each.name);
    return words + "--help\n--version\n";
  }
  for (const core::Option* option : core::options_of(command_named(command).id)) {
    const std::string flag = fmt::format("--{}", option->name);
    const std::string letter = option->letter == 0 ? flag : fmt::format("-{}", option->letter);
    if ((previous == flag || previous == letter) &&
        option->type.kind != core::Type::Kind::kSwitch) {
      std::string choices(option->type.choices);
      std::ranges::replace(choices, ' ', '\n');
      return choices + '\n';
    }
    words += letter == flag ? flag + '\n' : fmt::format("{}\n{}\n", letter, flag);
  }
  return words + "-h\n--help\n";
}

}  // namespace cmst::cli
