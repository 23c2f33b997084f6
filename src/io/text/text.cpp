#include "io/text/text.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace cmst::io {

std::string_view trim(std::string_view text) {
  constexpr std::string_view kWideSpaces[] = {"\u00A0", "\u202F", "\u200B", "\u3000", "\uFEFF"};
  const auto ascii = [](char c) { return static_cast<unsigned char>(c) < 0x80; };
  while (true) {
    while (!text.empty() && is_space(text.front())) text.remove_prefix(1);
    while (!text.empty() && is_space(text.back())) text.remove_suffix(1);
    if (text.empty() || (ascii(text.front()) && ascii(text.back()))) return text;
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

std::string compose_accents(std::string_view text) {
  // Every mark and every composed letter here takes two bytes.
  constexpr struct {
    std::string_view mark, letters, composed;
  } kAccents[] = {
      {"\u0300", "AEIOUaeiou", "ÀÈÌÒÙàèìòù"},
      {"\u0301", "ACEILNORSUYZaceilnorsuyz", "ÁĆÉÍĹŃÓŔŚÚÝŹáćéíĺńóŕśúýź"},
      {"\u0302", "ACEGHIJOSUWYaceghijosuwy", "ÂĈÊĜĤÎĴÔŜÛŴŶâĉêĝĥîĵôŝûŵŷ"},
      {"\u0303", "AINOUainou", "ÃĨÑÕŨãĩñõũ"},
      {"\u0304", "AEIOUaeiou", "ĀĒĪŌŪāēīōū"},
      {"\u0306", "AEGIOUaegiou", "ĂĔĞĬŎŬăĕğĭŏŭ"},
      {"\u0307", "CEGIZcegz", "ĊĖĠİŻċėġż"},
      {"\u0308", "AEIOUYaeiouy", "ÄËÏÖÜŸäëïöüÿ"},
      {"\u030A", "AUau", "ÅŮåů"},
      {"\u030B", "OUou", "ŐŰőű"},
      {"\u030C", "CDELNRSTZcdelnrstz", "ČĎĚĽŇŘŠŤŽčďěľňřšťž"},
      {"\u0326", "STst", "ȘȚșț"},
      {"\u0327", "CGKLNRSTcgklnrst", "ÇĢĶĻŅŖŞŢçģķļņŗşţ"},
      {"\u0328", "AEIUaeiu", "ĄĘĮŲąęįų"},
  };
  std::string result;
  for (; !text.empty(); text.remove_prefix(1)) {
    const std::string_view next = text.substr(1, 2);
    const auto* const accent =
        std::ranges::find_if(kAccents, [next](const auto& a) { return a.mark == next; });
    const std::size_t at =
        accent == std::end(kAccents) ? std::string_view::npos : accent->letters.find(text[0]);
    if (at == std::string_view::npos) {
      result += text[0];
    } else {
      result += accent->composed.substr(2 * at, 2);
      text.remove_prefix(2);
    }
  }
  return result;
}

std::string_view take_line(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(text.size(), line.size() + 1));
  return line;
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

}  // namespace cmst::io
