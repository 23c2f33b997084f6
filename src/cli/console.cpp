#include "cli/console.hpp"

#include <cerrno>
#include <cstdio>
#include <system_error>

#include "io/describe.hpp"
#include "io/text/text.hpp"

namespace cmst::cli {

void tell(const std::string& message) {
  std::fputs(("cmst: " + io::printable(message) + "\n").c_str(), stderr);
}

void print_result(std::string_view text) {
  if (!text.empty()) std::fwrite(text.data(), 1, text.size(), stdout);
  if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0) {
    throw std::system_error(errno, std::generic_category(), "cannot write to standard output");
  }
}

}  // namespace cmst::cli
