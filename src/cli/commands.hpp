#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/solver.hpp"

namespace cmst::cli {

struct Command {
  std::string_view name;
  core::Command id;
  /// The files that it takes, as the help shows them, and their least and greatest number.
  std::string_view operands;
  std::size_t least_files;
  std::size_t most_files;
  /// One line for the list of commands, and the text of its own help above and below the options.
  std::string_view purpose;
  std::string_view introduction;
  std::string_view examples;
  /// Returns the exit code. Only `solve` heeds the caller. Null for `batch`, which specifies each
  /// of its runs by itself.
  int (*run)(core::Specification&, const std::vector<std::string>& files, const core::Caller&);
};

/// Of a search whose files are written. Throws if it was stopped and could not be saved.
int exit_code_of(const core::Result& result);

std::span<const Command> commands();

/// Throws InputError, and lists the commands, if none has this name.
const Command& command_named(std::string_view name);

/// Runs a command on the words after its name, and returns the exit code once every file is
/// written. After `solve` an engine's thread may still be running, so the process must end without
/// its static destructors.
int run(const Command& command, std::span<const char* const> words,
        const core::Caller& caller = {});

}  // namespace cmst::cli
