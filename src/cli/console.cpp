#include "cli/console.hpp"

#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <system_error>

#include "cli/signals.hpp"
#include "io/text/text.hpp"

namespace cmst::cli {

void tell(const std::string& message) {
  std::fputs(("cmst: " + io::printable(message) + "\n").c_str(), stderr);
}

int guarded(const std::function<int()>& command) {
  try {
    return command();
  } catch (const std::exception& error) {
    const search::Failure failure = failure_from(error, 0);
    tell("error: " + failure.message);
    return failure.bad_input ? kBadInput : kFailed;
  }
}

core::Caller console_caller() {
  core::Caller caller;
  caller.tell = tell;
  caller.show = [](const std::string& text) { std::fputs(text.c_str(), stderr); };
  caller.interrupted = signal_caught;
  caller.parting = Parting::kAbandon;
  return caller;
}

void wait_for_standard_error() {
  // A rank lives for only a second after SIGTERM.
  constexpr int kMostMilliseconds = 100;
  struct stat status {};
  if (fstat(STDERR_FILENO, &status) != 0 || !S_ISFIFO(status.st_mode)) return;
  for (int waited = 0, unread = 0; waited < kMostMilliseconds; ++waited) {
    const bool fetched = ioctl(STDERR_FILENO, FIONREAD, &unread) != 0 || unread == 0;
    // Also once it has fetched them, the launcher needs a moment to pass them on.
    usleep(1000);
    if (fetched) return;
  }
}

void print_result(std::string_view text) {
  if (!text.empty()) std::fwrite(text.data(), 1, text.size(), stdout);
  if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0) {
    throw std::system_error(errno, std::generic_category(), "cannot write to standard output");
  }
}

}  // namespace cmst::cli
