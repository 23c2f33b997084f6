#pragma once

#include <cstdint>
#include <initializer_list>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace cmst::io {

constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }
constexpr bool is_space(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }

/// Without white space at either end; no-break and zero-width spaces count too.
std::string_view trim(std::string_view text);
/// With ASCII letters in lower case.
std::string lower(std::string_view text);

/// In Unicode's composed form (NFC), where a letter and its accent are one character. macOS writes
/// them apart.
std::string compose_accents(std::string_view text);
/// In lower case and without accents, in any script.
std::string fold(std::string_view text);
/// Without the characters that leave no trace on a screen, and with one space for any run of them.
std::string without_invisibles(std::string_view text);

/// Whether a word is one of a list's, which are parted by spaces.
bool is_among(std::string_view word, std::string_view list);

inline bool contains(std::string_view text, std::string_view part) {
  return text.find(part) != text.npos;
}
inline bool contains(std::string_view text, char c) { return text.find(c) != text.npos; }
bool contains(std::span<const std::string> texts, std::string_view text);
bool contains(std::span<const int> numbers, int number);

/// The words that white space parts; of more than `most`, the first.
std::vector<std::string_view> split_words(std::string_view text, std::size_t most = SIZE_MAX);

/// Each removes what it returns from the front of `text`, and take_until the `end` too. A word is
/// empty only at the end.
std::string_view take_until(std::string_view& text, char end);
inline std::string_view take_line(std::string_view& text) { return take_until(text, '\n'); }
inline std::string_view take_word(std::string_view& text) {
  std::size_t first = 0;
  while (first < text.size() && is_space(text[first])) ++first;
  std::size_t last = first;
  while (last < text.size() && !is_space(text[last])) ++last;
  const std::string_view word(text.data() + first, last - first);
  text.remove_prefix(last);
  return word;
}

std::string_view take_while(std::string_view& text, std::string_view characters);
/// Removes the first of the symbols that the text starts with, and says whether there was one.
bool take_any(std::string_view& text, std::initializer_list<std::string_view> symbols);
inline bool take_minus(std::string_view& text) { return take_any(text, {"-", "\u2212", "\u2013"}); }

inline constexpr char32_t kNotUtf8 = 0xFFFFFFFF;
/// Removes one character from a text that is not empty, or one byte and returns kNotUtf8.
char32_t take_character(std::string_view& text);
/// Whether a character would steer a terminal or the direction of text, or is barred from XML.
bool is_control(char32_t character);

/// The text with control characters and bytes that are not UTF-8 escaped, fit for a terminal.
std::string printable(std::string_view text);
/// The user's text for a message: printable, in quotes, and cut short if it is long.
std::string quote(std::string_view text);
/// Each in quotes, with commas between; of very many only the first.
std::string quote_all(const std::vector<std::string>& texts);
/// Appends to a list in a text, after the separator unless the list is empty.
void add_item(std::string& list, std::string_view item, std::string_view separator = ", ");
/// "1 subtree", "2 subtrees".
std::string counted(std::int64_t count, std::string_view noun);

}  // namespace cmst::io
