#include "io/draw/lettering.hpp"

#include "io/text/text.hpp"

namespace cmst::io {

std::string xml(std::string_view text) {
  std::string result;
  for (const char c : printable(text)) {
    const char* const entity = c == '&' ? "&amp;" : c == '<' ? "&lt;" : c == '>' ? "&gt;" : nullptr;
    result += entity == nullptr ? std::string(1, c) : entity;
  }
  return result;
}

Lettering::Lettering(std::string_view whole, int most_characters) {
  const std::string shown = printable(whole);
  std::string_view rest = shown;
  for (int count = 0; count < most_characters && !rest.empty(); ++count) {
    const char32_t character = take_character(rest);
    width += character >= 0x2E80 ? 1 : character >= 'A' && character <= 'Z' ? 0.72 : 0.62;
  }
  markup = xml(shown.substr(0, shown.size() - rest.size())) + (rest.empty() ? "" : "\u2026");
  if (!rest.empty()) ++width;
}

}  // namespace cmst::io
