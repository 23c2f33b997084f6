#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/text/source.hpp"

namespace cmst::io {

/// Whether one of the opening lines has a keyword that only TSPLIB has.
bool is_tsplib(std::string_view text);

/// A TSPLIB file taken apart: its "KEYWORD : value" lines and its sections, in any order and case.
class TsplibFile {
 public:
  struct Entry {
    std::string_view keyword;
    /// The rest of the line, or all of a section.
    std::string_view value;
  };

  /// Throws InputError for a keyword that is given twice.
  explicit TsplibFile(const Source& source);

  /// Each entry can be taken once.
  std::optional<Entry> take(std::string_view keyword);
  /// As take, but throws InputError if the entry is missing.
  Entry require(std::string_view keyword);
  /// The entries that have not been taken.
  std::vector<Entry> entries_left() const;

  /// Throws InputError with the entry's line and keyword.
  [[noreturn]] void fail(const Entry& entry, std::string_view cause) const;

 private:
  const Source& source_;
  /// By keyword in lower case.
  std::map<std::string, Entry> entries_;
};

}  // namespace cmst::io
