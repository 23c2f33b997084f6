#pragma once

#include <forward_list>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/text/decimal.hpp"
#include "io/text/header.hpp"
#include "io/text/source.hpp"

namespace cmst::io {

/// Whether a line is drawn across a table, of dashes or as Markdown's fence.
bool is_ruled(std::string_view line);
/// Whether a cell says "Total" or the like.
bool is_total_word(std::string_view cell);
/// Whether a cell is a point in well-known text, such as POINT (3 4), or in GeoJSON.
bool is_wkt_point(std::string_view cell);

/// The rows of a grid, of a CSV file or of one of its kin, one at a time. The delimiter is told
/// from the content.
class Table {
 public:
  explicit Table(const Source& source, DecimalMark mark = DecimalMark::kUnknown);
  Table(const Table&) = delete;
  Table& operator=(const Table&) = delete;

  /// Moves to the next row that is not blank, a rule or a comment; false at the end.
  bool next();
  /// Goes back to before the first row.
  void rewind() { rest_ = start_; }
  /// Where the rows after the current one start.
  const char* ahead() const { return rest_.data(); }
  /// Goes to before the row that starts there.
  void go_before(const char* where) { rest_ = start_.substr(where - start_.data()); }
  /// Makes the row that starts there the current one; false if there is none.
  bool go_to(const char* where);
  /// Whether the current row is so far from the start that it is no header or title.
  bool is_past_opening(int rows_before) const;

  /// Moves past any title to the row that `accept` takes for the header, which may be a comment
  /// right above the numbers. If there is none, rewinds.
  std::optional<Header> find_header(const std::function<bool(const Header&)>& accept);
  /// The current row as the header. A row of units below it is passed, and added to the names.
  Header take_header();
  /// The cells of the comment that is right above the current row, if any.
  std::vector<std::string> comment_cells() const;

  /// Whether the current row is the last and starts with a word such as "Total".
  bool is_total() const;

  /// The current row, each cell trimmed and unquoted, without the empty cells at its end.
  const std::vector<std::string_view>& cells() const { return cells_; }
  int width() const { return static_cast<int>(cells_.size()); }
  /// The count of cells with those empty ones.
  int written_width() const { return written_; }
  int count_numbers() const;
  int count_filled() const;
  /// The column of the first cell that is not empty.
  int first_filled() const;
  /// Empty past the end of the row.
  std::string_view cell(int column) const { return column < width() ? cells_[column] : ""; }
  CellType type(int column) const {
    return column < std::ssize(types_) ? types_[column] : CellType::kText;
  }
  /// A cell that must not be empty; `what` names it in the error.
  std::string_view label(int column, std::string_view what) const;

  /// Says which columns hold numbers. All of them use one decimal mark, so one cell can settle
  /// what another means.
  void set_numeric(std::vector<int> columns) { numeric_ = std::move(columns); }
  /// A cell as a number. Throws InputError, which calls it `what`.
  Decimal number(int column, std::string_view what);
  /// Throws InputError that says why the cell, which it calls `what`, is of no use.
  [[noreturn]] void refuse(int column, std::string_view what) const;
  /// The number, such as 1,234, for which the decimal mark was assumed; else empty.
  std::string_view doubtful_number() const { return doubtful_number_; }
  DecimalMark mark() const { return mark_; }
  /// The first number that was read from a cell that shows it as a percentage; else empty.
  std::string_view percentage() const { return percentage_; }

  /// A space stands for any run of spaces and tabs.
  char delimiter() const { return delimiter_; }
  /// Whether each cell has its place and its type from a workbook or the like.
  bool typed() const { return source_.grid() != nullptr && source_.grid()->typed; }
  const Source& source() const { return source_; }
  /// Where the current row starts.
  const char* where() const { return where_; }
  /// The same for a message, such as "line 3".
  std::string place() const { return source_.place_of(where_); }
  [[noreturn]] void fail(std::string_view cause) const { source_.fail(where_, cause); }

 private:
  Table(const Source& source, std::string_view text, char delimiter);
  void choose_delimiter();
  bool has_header_of_words() const;
  void split_row();
  void fetch_row(const Grid& grid);
  bool take_quoted(std::string_view& cell);
  bool ends_cell(char c) const;
  int column_number(int column) const;
  DecimalMark settle_mark(std::string_view ambiguous, std::string_view what);

  const Source& source_;
  std::string_view start_;
  std::string_view rest_;
  char delimiter_ = ' ';
  DecimalMark mark_ = DecimalMark::kUnknown;
  std::vector<int> numeric_;
  const char* where_ = nullptr;
  const char* comment_ = nullptr;
  std::vector<std::string_view> cells_;
  /// Only for a grid.
  std::vector<CellType> types_;
  int written_ = 0;
  std::string_view doubtful_number_;
  std::string_view percentage_;
  /// Backs the cells that had doubled quotes, for as long as the table lives.
  std::forward_list<std::string> unescaped_;
};

}  // namespace cmst::io
