#include "io/write/csv_text.hpp"

#include <algorithm>

#include "io/text/labels.hpp"

namespace cmst::io {

std::string csv_cell(std::string_view label) {
  std::string text = defuse_formula(label);
  if (text.find_first_of(",;|\t\n\"#") == std::string::npos) return text;
  std::string cell = "\"";
  for (const char c : text) cell.append(c == '"' ? 2 : 1, c);
  return cell + '"';
}

std::string mark_unicode(std::string text) {
  const bool ascii = std::ranges::all_of(text, [](unsigned char c) { return c < 0x80; });
  return ascii ? std::move(text) : "\uFEFF" + text;
}

}  // namespace cmst::io
