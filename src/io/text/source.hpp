#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/text/files.hpp"

namespace cmst::io {

/// Where the rows of a table come from that was made from a sheet, from features or the like.
struct Origin {
  /// Such as "sheet 'Layout'"; empty for the whole file.
  std::string part;
  /// What a row was, such as "feature", and each row's number as one; 0 if it has none.
  std::string unit;
  std::vector<int> numbers;
  /// Whether cells have types and fixed places. Those without quotes are then plain numbers.
  bool typed = false;
};

/// A file's text in UTF-8 with LF line ends, however it was saved. Readers work on views of it, so
/// a pointer is all that an error needs to name its line.
class Source {
 public:
  /// `encoding` applies where the bytes do not show theirs; empty means Windows-1252.
  /// Throws InputError for a file that is empty or not text.
  Source(std::string path, Bytes bytes, const std::string& encoding = {});
  /// For rows of CSV that were made from the file.
  Source(std::string path, Origin origin, std::string rows);
  Source(const Source&) = delete;
  Source& operator=(const Source&) = delete;

  const std::string& path() const { return path_; }
  std::string_view text() const { return text_; }
  /// Says which encoding was assumed; empty if there was no need to.
  const std::string& notice() const { return notice_; }
  /// Whether the bytes were in a code page.
  bool needed_encoding() const { return needed_encoding_; }
  const std::optional<Origin>& origin() const { return origin_; }

  int line_of(const char* where) const;
  /// Such as "line 3".
  std::string place_of(const char* where) const;
  /// The message of fail().
  std::string message(const char* where, std::string_view cause) const;
  /// Throws InputError as "path:line: cause". `where` points into text(), or is null for no line.
  [[noreturn]] void fail(const char* where, std::string_view cause) const;
  [[noreturn]] void fail(std::string_view cause) const { fail(nullptr, cause); }

 private:
  void decode(const std::string& encoding);
  void convert_from(const std::string& encoding);
  void replace_text(std::string text);

  std::string path_;
  Bytes bytes_;
  std::string_view text_;
  std::string notice_;
  bool needed_encoding_ = false;
  std::optional<Origin> origin_;
};

}  // namespace cmst::io
