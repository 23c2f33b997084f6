#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "core/solver.hpp"

namespace cmst::cli {

/// The exit codes. Scripts depend on them.
enum ExitCode : int {
  kDone = 0,
  kFailed = 1,
  kBadInput = 2,
  kNoFeasibleTree = 3,
  kStoppedBySignal = 75,
};

/// A notice, warning or error on standard error. Safe on any thread, and with users' text.
void tell(const std::string& message);

/// Turns what a command throws into a message and an exit code.
int guarded(const std::function<int()>& command);

/// For a search that prints to standard error, stops at a signal, and ends with its process.
core::Caller console_caller();

/// Waits a moment until a launcher has fetched all that was written to standard error. It reads the
/// two streams from separate pipes, and would otherwise print a late line of progress inside the
/// result.
void wait_for_standard_error();

/// Writes to standard output. Throws std::system_error if it does not arrive.
void print_result(std::string_view text);

}  // namespace cmst::cli
