#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "io/text/files.hpp"
#include "io/text/grid.hpp"

namespace cmst::io {

/// A file's text in UTF-8 with LF line ends, however it was saved. Readers work on views of it, so
/// a pointer is all that an error needs to name its line.
class Source {
 public:
  /// `encoding` applies where the bytes do not show theirs; empty means Windows-1252.
  /// Throws InputError for a file that is empty or not text.
  Source(std::string path, Bytes bytes, const std::string& encoding = {});
  /// For the cells that a GridBuilder has collected.
  Source(std::string path, Grid grid, std::string text);
  /// Without any text, for messages about values that come from no file.
  explicit Source(std::string name) : Source(std::move(name), Grid{}, "") {}
  Source(const Source&) = delete;
  Source& operator=(const Source&) = delete;

  const std::string& path() const { return path_; }
  std::string_view text() const { return text_; }
  /// Whether the bytes were in a code page, and whether it was not named, so that Windows-1252 was
  /// assumed.
  bool needed_encoding() const { return needed_encoding_; }
  bool assumed_encoding() const { return assumed_encoding_; }
  /// Null unless the text is that of a grid's cells.
  const Grid* grid() const { return grid_ ? &*grid_ : nullptr; }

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
  bool assumed_encoding_ = false;
  bool needed_encoding_ = false;
  std::optional<Grid> grid_;
  /// The last position whose line was asked for, and that line. The next is mostly further on.
  mutable std::size_t counted_ = 0;
  mutable int counted_line_ = 1;
};

}  // namespace cmst::io
