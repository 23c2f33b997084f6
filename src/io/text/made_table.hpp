#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "io/text/source.hpp"

namespace cmst::io {

/// The most bytes that a workbook may unpack to, or a made table may take.
inline constexpr std::size_t kMaxExpandedBytes = std::size_t{128} << 20;

/// Collects cells that come from elsewhere than delimited text, so that one set of table readers
/// serves all formats. Its methods throw InputError if the table grows past the limit.
class MadeTable {
 public:
  MadeTable(std::string path, Origin origin) : path_(std::move(path)), origin_(std::move(origin)) {}

  /// `number` is the row's place in the file, for messages.
  void start_row(int number);
  /// Columns count from 0, and must rise within a row.
  void put_text(int column, std::string_view text);
  void put_number(int column, std::string_view digits);
  std::size_t size() const { return rows_.size(); }

  std::shared_ptr<const Source> finish();

 private:
  void move_to(int column);

  std::string path_;
  Origin origin_;
  std::string rows_;
  int column_ = 0;
};

}  // namespace cmst::io
