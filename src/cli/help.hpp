#pragma once

// The help, the man page's options and the shell's completion, all from the option table.

#include <string>
#include <string_view>

#include "cli/commands.hpp"

namespace cmst::cli {

/// For `cmst --help`.
std::string overview();

/// For `cmst COMMAND --help`.
std::string help(const Command& command);

/// The man page's sections on commands and options, in roff. The build puts them into the page.
std::string manual();

/// The words that the shell may offer after `previous`, one to a line. Those are the commands if
/// `command` is empty, the values of an option, or else the command's flags.
std::string completions(std::string_view command, std::string_view previous);

}  // namespace cmst::cli
