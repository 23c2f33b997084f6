#pragma once

#include <string>
#include <string_view>

#include "io/text/files.hpp"

namespace cmst::io {

/// A file's text in UTF-8 with LF line ends, however it was saved. Readers work on views of it, so
/// a pointer is all that an error needs to name its line.
class Source {
 public:
  /// `encoding` applies where the bytes do not show theirs; empty means Windows-1252.
  /// Throws InputError for a file that is empty or not text.
  Source(std::string path, Bytes bytes, const std::string& encoding = {});
  Source(const Source&) = delete;
  Source& operator=(const Source&) = delete;

  const std::string& path() const { return path_; }
  std::string_view text() const { return text_; }
  /// Says which encoding was assumed; empty if there was no need to.
  const std::string& notice() const { return notice_; }

  int line_of(const char* where) const;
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
};

}  // namespace cmst::io
