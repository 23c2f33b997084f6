#include "io/text/labels.hpp"

#include "io/text/decimal.hpp"
#include "io/text/text.hpp"

namespace cmst::io {

std::string appearance_of(std::string_view label) {
  // Dashes, apostrophes, and the Cyrillic and Greek letters that share a Latin letter's shape.
  constexpr std::u32string_view kTwins =
      U"\u2010\u2011\u2012\u2013\u2212\u2018\u2019"
      U"\u0410\u0412\u0421\u0415\u041D\u041A\u041C\u041E\u0420\u0422\u0425"
      U"\u0430\u0441\u0435\u043E\u0440\u0445"
      U"\u0391\u0392\u0395\u0397\u0399\u039A\u039C\u039D\u039F\u03A1\u03A4\u03A7\u0396";
  constexpr std::string_view kPlain = "-----''ABCEHKMOPTXaceopxABEHIKMNOPTXZ";
  static_assert(kTwins.size() == kPlain.size());
  const std::string shown = without_invisibles(label);
  const bool as_float = contains(shown, '.') && (shown.ends_with(".0") || contains(shown, "e+"));
  if (const auto whole = as_float ? parse_count(shown) : std::nullopt; whole && *whole < kMaxSum) {
    return std::to_string(*whole);
  }
  std::string result;
  for (std::string_view rest = shown; !rest.empty();) {
    const char* const first = rest.data();
    const char32_t character = take_character(rest);
    const std::size_t twin = character < 0x80 ? std::string_view::npos : kTwins.find(character);
    result += twin == std::string_view::npos ? std::string_view(first, rest.data())
                                             : kPlain.substr(twin, 1);
  }
  return result;
}

std::string loose_key(std::string_view label) {
  const std::string shown = appearance_of(label);
  label = shown;
  while (label.size() > 1 && label[0] == '0' && is_digit(label[1])) label.remove_prefix(1);
  return lower(label);
}

bool counts_up(const std::vector<std::string>& cells) {
  std::int64_t next = -1;
  for (std::string_view cell : cells) {
    if (!take_any(cell, {"Var", "V", "v", "X", "[,", "[", "Unnamed: "}) && cell.empty() && next < 0)
      continue;
    const std::optional<std::int64_t> number =
        parse_count(cell.substr(0, cell.find_first_of(",]")));
    if (!number || (next < 0 ? *number > 1 : *number != next)) return false;
    next = *number + 1;
  }
  return next >= 0;
}

LabelIndex::LabelIndex(const std::vector<std::string>& labels) {
  for (int i = 0; i < static_cast<int>(labels.size()); ++i) {
    exact_.emplace(labels[i], i);
    const auto [entry, fresh] = loose_.emplace(loose_key(labels[i]), i);
    if (!fresh) entry->second = kNoVertex;
  }
}

int LabelIndex::find(std::string_view label) const {
  if (const auto entry = exact_.find(std::string(label)); entry != exact_.end()) {
    return entry->second;
  }
  const auto entry = loose_.find(loose_key(label));
  return entry == loose_.end() ? kNoVertex : entry->second;
}

// A spreadsheet that expects semicolons or tabs starts a cell after each, whatever our quotes say.
// An apostrophe in such a place is doubled, so that different labels stay different.
std::string defuse_formula(std::string_view label) {
  constexpr std::string_view kStarts[] = {"=",      "+",      "-",      "@",     "'",
                                          "\uFF1D", "\uFF0B", "\uFF0D", "\uFF20"};
  std::string result;
  bool cell_starts = true;
  for (; !label.empty(); label.remove_prefix(1)) {
    for (const std::string_view start : kStarts) {
      if (cell_starts && label.starts_with(start)) result += '\'';
    }
    const char c = label.front();
    result += c;
    cell_starts = c == ';' || c == '\t' || c == '\n' || (cell_starts && (is_space(c) || c == '"'));
  }
  return result;
}

}  // namespace cmst::io
