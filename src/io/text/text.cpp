#include "io/text/text.hpp"

#include <fmt/format.h>
#include <utf8proc.h>

#include <algorithm>
#include <cstdlib>
#include <memory>

namespace cmst::io {
namespace {

bool is_ascii(char c) { return static_cast<unsigned char>(c) < 0x80; }

// Hands utf8proc only the runs outside ASCII, each with the letter before it, so that a large
// matrix with one accent costs no more than a copy. Bytes that are not UTF-8 stay as they are.
std::string map_unicode(std::string_view text, unsigned options) {
  // Sorting a run's accents takes quadratic time.
  constexpr std::ptrdiff_t kLongestRun = 1024;
  std::string result;
  result.reserve(text.size());
  for (const char *at = text.data(), *end = at + text.size(); at != end;) {
    const char* first = std::find_if_not(at, end, is_ascii);
    const char* last = first;
    while (last != end && !is_ascii(*last) &&
           (last - first < kLongestRun || (*last & 0xC0) == 0x80))
      ++last;
    if (first != at && first != end) --first;
    result.append(at, first);
    at = last;
    if (first == last) break;
    utf8proc_uint8_t* mapped = nullptr;
    const utf8proc_ssize_t size =
        utf8proc_map(reinterpret_cast<const utf8proc_uint8_t*>(first), last - first, &mapped,
                     static_cast<utf8proc_option_t>(options | UTF8PROC_STABLE | UTF8PROC_COMPOSE));
    const std::unique_ptr<utf8proc_uint8_t, void (*)(void*)> owner(mapped, std::free);
    result += size < 0 ? std::string_view(first, last)
                       : std::string_view(reinterpret_cast<const char*>(mapped), size);
  }
  return result;
}

}  // namespace

std::string_view trim(std::string_view text) {
  constexpr std::string_view kWideSpaces[] = {"\u00A0", "\u202F", "\u200B", "\u3000", "\uFEFF"};
  while (true) {
    while (!text.empty() && is_space(text.front())) text.remove_prefix(1);
    while (!text.empty() && is_space(text.back())) text.remove_suffix(1);
    if (text.empty() || (is_ascii(text.front()) && is_ascii(text.back()))) return text;
    const std::size_t before = text.size();
    for (const std::string_view space : kWideSpaces) {
      if (text.starts_with(space)) text.remove_prefix(space.size());
      if (text.ends_with(space)) text.remove_suffix(space.size());
    }
    if (text.size() == before) return text;
  }
}

std::string lower(std::string_view text) {
  std::string result(text);
  for (char& c : result) {
    if (c >= 'A' && c <= 'Z') c += 'a' - 'A';
  }
  return result;
}

std::string compose_accents(std::string_view text) { return map_unicode(text, 0); }

std::string fold(std::string_view text) {
  return lower(map_unicode(
      text, UTF8PROC_COMPAT | UTF8PROC_CASEFOLD | UTF8PROC_STRIPMARK | UTF8PROC_IGNORE));
}

std::string without_invisibles(std::string_view text) {
  const std::string shown = map_unicode(text, UTF8PROC_IGNORE);
  std::string result;
  for (std::string_view rest = shown; !rest.empty();) {
    const char* const first = rest.data();
    const char32_t character = take_character(rest);
    const bool space =
        character < 0x80
            ? is_space(*first)
            : utf8proc_category(static_cast<utf8proc_int32_t>(character)) == UTF8PROC_CATEGORY_ZS;
    if (!space) result.append(first, rest.data());
    if (space && !result.empty() && result.back() != ' ') result += ' ';
  }
  if (result.ends_with(' ')) result.pop_back();
  return result;
}

bool is_among(std::string_view word, std::string_view list) {
  if (word.empty()) return false;
  for (std::size_t at = list.find(word); at != list.npos; at = list.find(word, at + 1)) {
    const std::size_t end = at + word.size();
    if ((at == 0 || list[at - 1] == ' ') && (end == list.size() || list[end] == ' '))
      return word.find(' ') == word.npos;
  }
  return false;
}

bool contains(std::span<const std::string> texts, std::string_view text) {
  return std::find(texts.begin(), texts.end(), text) != texts.end();
}

bool contains(std::span<const int> numbers, int number) {
  return std::find(numbers.begin(), numbers.end(), number) != numbers.end();
}

std::vector<std::string_view> split_words(std::string_view text, std::size_t most) {
  std::vector<std::string_view> words;
  while (!trim(text).empty() && words.size() < most) words.push_back(take_word(text));
  return words;
}

std::string_view take_until(std::string_view& text, char end) {
  const std::string_view run = text.substr(0, text.find(end));
  text.remove_prefix(std::min(text.size(), run.size() + 1));
  return run;
}

std::string_view take_while(std::string_view& text, std::string_view characters) {
  const std::string_view run = text.substr(0, text.find_first_not_of(characters));
  text.remove_prefix(run.size());
  return run;
}

bool take_any(std::string_view& text, std::initializer_list<std::string_view> symbols) {
  for (const std::string_view symbol : symbols) {
    if (!text.starts_with(symbol)) continue;
    text.remove_prefix(symbol.size());
    return true;
  }
  return false;
}

char32_t take_character(std::string_view& text) {
  const std::string_view bytes = text;
  const auto lead = static_cast<unsigned char>(bytes[0]);
  text.remove_prefix(1);
  if (lead < 0x80) return lead;
  const std::size_t length = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
  if (lead < 0xC2 || lead > 0xF4 || bytes.size() < length) return kNotUtf8;
  char32_t character = lead & (0x7FU >> length);
  for (const unsigned char byte : bytes.substr(1, length - 1)) {
    if ((byte & 0xC0U) != 0x80) return kNotUtf8;
    character = character << 6U | (byte & 0x3FU);
  }
  constexpr char32_t kLeast[] = {0, 0, 0x80, 0x800, 0x10000};
  const bool surrogate = character >= 0xD800 && character <= 0xDFFF;
  if (character < kLeast[length] || character > 0x10FFFF || surrogate) return kNotUtf8;
  text.remove_prefix(length - 1);
  return character;
}

bool is_control(char32_t character) {
  const auto within = [character](char32_t low, char32_t high) {
    return character >= low && character <= high;
  };
  return character < 0x20 || within(0x7F, 0x9F) || within(0x2028, 0x202E) ||
         within(0x2066, 0x2069) || within(0xFFFE, 0xFFFF);
}

std::string printable(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const char* const first = text.data();
    const char32_t character = take_character(text);
    if (character == kNotUtf8 || (character < 0x80 && is_control(character))) {
      result += fmt::format("\\x{:02x}", static_cast<unsigned char>(*first));
    } else if (is_control(character)) {
      result += fmt::format("\\u{:04x}", static_cast<unsigned>(character));
    } else {
      result.append(first, text.data());
    }
  }
  return result;
}

std::string quote(std::string_view text) {
  constexpr int kLongest = 60;
  std::string_view rest = text;
  for (int count = 0; count < kLongest && !rest.empty(); ++count) take_character(rest);
  text.remove_suffix(rest.size());
  return fmt::format("'{}{}'", printable(text), rest.empty() ? "" : "...");
}

std::string quote_all(const std::vector<std::string>& texts) {
  constexpr std::size_t kMostListed = 60;
  std::string list;
  for (std::size_t i = 0; i < std::min(texts.size(), kMostListed); ++i)
    add_item(list, quote(texts[i]));
  if (texts.size() > kMostListed) list += fmt::format(" and {} more", texts.size() - kMostListed);
  return list;
}

void add_item(std::string& list, std::string_view item, std::string_view separator) {
  list.append(list.empty() ? "" : separator).append(item);
}

std::string counted(std::int64_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

}  // namespace cmst::io
