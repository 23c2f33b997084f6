#include "io/read/benchmark/tsplib_file.hpp"

#include <fmt/format.h>

#include "io/text/decimal.hpp"
#include "io/text/text.hpp"

namespace cmst::io {
namespace {

// Removes the keyword that starts a line, and the colon after it.
std::string_view take_keyword(std::string_view& line) {
  line = trim(line);
  std::size_t end = 0;
  while (end < line.size() && (is_letter(line[end]) || line[end] == '_')) ++end;
  const std::string_view keyword = line.substr(0, end);
  line = trim(line.substr(end));
  if (line.starts_with(':')) line = trim(line.substr(1));
  return keyword;
}

}  // namespace

bool is_tsplib(std::string_view text) {
  for (int lines = 0; lines < 100 && !text.empty(); ++lines) {
    std::string_view value = take_line(text);
    const std::string key = lower(take_keyword(value));
    if (key.starts_with("edge_weight_") || (key.ends_with("_section") && value.empty()))
      return true;
    if (key == "dimension" && parse_count(value)) return true;
  }
  return false;
}

TsplibFile::TsplibFile(const Source& source) : source_(source) {
  Entry* section = nullptr;
  for (std::string_view text = source_.text(); !text.empty();) {
    const std::string_view line = take_line(text);
    std::string_view value = line;
    const std::string_view keyword = take_keyword(value);
    const std::string key = lower(keyword);
    if (key == "eof") break;
    // Other words stay in their section, to be reported as the bad numbers that they are.
    const bool ends_section = key.ends_with("_section") || contains(line, ':') ||
                              key.starts_with("edge_") || key == "dimension" || key == "capacity";
    if (section != nullptr && (key.empty() || !ends_section)) {
      section->value = {section->value.data(), line.data() + line.size()};
    } else if (!key.empty()) {
      const auto [entry, fresh] = entries_.emplace(key, Entry{keyword, value});
      if (!fresh && key != "comment") fail({keyword, value}, "is given twice");
      section = key.ends_with("_section") ? &entry->second : nullptr;
    }
  }
}

std::optional<TsplibFile::Entry> TsplibFile::take(std::string_view keyword) {
  const auto node = entries_.extract(lower(keyword));
  return node ? std::optional(node.mapped()) : std::nullopt;
}

TsplibFile::Entry TsplibFile::require(std::string_view keyword) {
  const std::optional<Entry> entry = take(keyword);
  if (!entry) source_.fail(fmt::format("{} is missing", keyword));
  return *entry;
}

std::vector<TsplibFile::Entry> TsplibFile::entries_left() const {
  std::vector<Entry> left;
  for (const auto& [key, entry] : entries_) left.push_back(entry);
  return left;
}

void TsplibFile::fail(const Entry& entry, std::string_view cause) const {
  source_.fail(entry.keyword.data(), fmt::format("{} {}", entry.keyword, cause));
}

}  // namespace cmst::io
