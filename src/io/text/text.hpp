#pragma once

#include <string>
#include <string_view>

namespace cmst::io {

constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }
constexpr bool is_space(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }

/// Without white space at either end; no-break and zero-width spaces count too.
std::string_view trim(std::string_view text);
/// With ASCII letters in lower case.
std::string lower(std::string_view text);

/// With each Latin letter and a separate accent after it, as macOS writes them, joined into one.
std::string compose_accents(std::string_view text);

/// Each removes what it returns from the front of `text`. A word is empty only at the end.
std::string_view take_line(std::string_view& text);
inline std::string_view take_word(std::string_view& text) {
  std::size_t first = 0;
  while (first < text.size() && is_space(text[first])) ++first;
  std::size_t last = first;
  while (last < text.size() && !is_space(text[last])) ++last;
  const std::string_view word(text.data() + first, last - first);
  text.remove_prefix(last);
  return word;
}

inline constexpr char32_t kNotUtf8 = 0xFFFFFFFF;
/// Removes one character from a text that is not empty, or one byte and returns kNotUtf8.
char32_t take_character(std::string_view& text);
/// Whether a character would steer a terminal or the direction of text, or is barred from XML.
bool is_control(char32_t character);

/// The text with control characters and bytes that are not UTF-8 escaped, fit for a terminal.
std::string printable(std::string_view text);
/// The user's text for a message: printable, in quotes, and cut short if it is long.
std::string quote(std::string_view text);

}  // namespace cmst::io
