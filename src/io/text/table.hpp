#pragma once

#include <forward_list>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/text/decimal.hpp"
#include "io/text/header.hpp"
#include "io/text/source.hpp"

namespace cmst::io {

/// The rows of a CSV file or one of its kin, one at a time. The delimiter is told from the content.
class Table {
 public:
  explicit Table(const Source& source, DecimalMark mark = DecimalMark::kUnknown);
  Table(const Table&) = delete;
  Table& operator=(const Table&) = delete;

  /// Moves to the next row that is not blank or a comment; false at the end.
  bool next();
  /// Goes back to before the first row.
  void rewind() { rest_ = start_; }
  /// Moves past any title to the first row that `accept` takes for the header. If there is none,
  /// rewinds. A row of units below the header is skipped.
  std::optional<Header> find_header(bool (*accept)(const Header&));

  /// Whether the current row is the last and starts with a word such as "Total".
  bool is_total() const;
  /// A notice that the current row is skipped as one.
  std::string total_notice() const;

  /// The current row, each cell trimmed and unquoted, without the empty cells at its end.
  const std::vector<std::string_view>& cells() const { return cells_; }
  int width() const { return static_cast<int>(cells_.size()); }
  /// The column of the first cell that is not empty.
  int first_filled() const;
  /// Empty past the end of the row.
  std::string_view cell(int column) const { return column < width() ? cells_[column] : ""; }
  /// Throws InputError if the row has more cells than the header, since they may have shifted.
  void require_width(const Header& header) const;
  /// A cell that must not be empty; `what` names it in the error.
  std::string_view label(int column, std::string_view what) const;

  /// Says which columns hold numbers. All of them use one decimal mark, so one cell can settle
  /// what another means.
  void set_numeric(std::vector<int> columns) { numeric_ = std::move(columns); }
  /// A cell as a number. Throws InputError, which calls it `what`.
  Decimal number(int column, std::string_view what);

  const Source& source() const { return source_; }
  /// Where the current row starts.
  const char* where() const { return where_; }
  [[noreturn]] void fail(std::string_view cause) const { source_.fail(where_, cause); }

 private:
  Table(const Source& source, std::string_view text, char delimiter);
  void choose_delimiter();
  void split_row();
  bool take_quoted(std::string_view& cell);
  bool ends_cell(char c) const;
  DecimalMark settle_mark(std::string_view ambiguous, std::string_view what) const;

  const Source& source_;
  std::string_view start_;
  std::string_view rest_;
  /// A space stands for any run of spaces and tabs.
  char delimiter_ = ' ';
  DecimalMark mark_ = DecimalMark::kUnknown;
  std::vector<int> numeric_;
  const char* where_ = nullptr;
  std::vector<std::string_view> cells_;
  /// Backs the cells that had doubled quotes.
  std::forward_list<std::string> unescaped_;
};

}  // namespace cmst::io
