#pragma once

// How a message names an option. The message gives the option's identity, which is its name in the
// option table, and the front end that is running supplies the spelling. A finished message is
// never rewritten, so a user's label that looks like a flag stays as it is.

#include <string>
#include <string_view>

namespace cmst::io {

/// An option, and perhaps a value for it, as the user would write them. For mention("no-edge", "0")
/// the command says `--no-edge 0` and Python says `no_edge=0`.
std::string mention(std::string_view option, std::string_view value = {});

using Spelling = std::string (*)(std::string_view option, std::string_view value);

/// Replaces the command's spelling. A front end calls it once, before any other function. Each is a
/// binary with its own copy of this setting, so two of them in one process do not disturb each
/// other.
void set_spelling(Spelling spelling);

}  // namespace cmst::io
