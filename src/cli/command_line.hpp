#pragma once

#include <span>
#include <string>
#include <vector>

#include "core/specification.hpp"

namespace cmst::cli {

/// The words after a command's name, sorted into options and files.
struct CommandLine {
  core::Arguments arguments;
  std::vector<std::string> files;
  bool help = false;
};

/// Takes `--name VALUE`, `--name=VALUE`, `-Q VALUE` and `-QVALUE`, and a switch alone or as
/// `--name=false`. All words after `--` are files. Throws InputError for an option that the command
/// does not have, or that lacks its value.
CommandLine split(core::Command command, std::span<const char* const> words);

}  // namespace cmst::cli
