#include "io/text/mention.hpp"

namespace cmst::io {
namespace {

std::string as_flag(std::string_view option, std::string_view value) {
  std::string flag = option == "capacity" ? "-Q"
                     : option == "output" ? "-o"
                                          : "--" + std::string(option);
  return value.empty() ? flag : flag.append(" ").append(value);
}

Spelling current_spelling = as_flag;

}  // namespace

std::string mention(std::string_view option, std::string_view value) {
  return current_spelling(option, value);
}

void set_spelling(Spelling spelling) { current_spelling = spelling; }

}  // namespace cmst::io
