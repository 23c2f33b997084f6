#pragma once

// Cells that do not come from delimited text: those of a sheet, of a map's features, or of text
// that is laid out with spaces. A Table walks them as it walks a CSV file, so one set of readers
// serves all formats.

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace cmst::io {

class Source;

/// The most bytes that an archive may unpack to, or a grid may take.
inline constexpr std::size_t kMaxExpandedBytes = std::size_t{128} << 20;

/// More than a list of demands has, and eight times the columns of a spreadsheet.
inline constexpr int kMostCellsInRow = 1 << 17;

/// Every cell of a text file is kText, and may still spell a number.
enum class CellType : std::uint8_t {
  kText,
  // The text of these is plain digits, with a point as the decimal mark.
  kNumber,
  kPercent,  ///< 0.35, which the sheet shows as 35%.
  kMerged,   ///< A copy of the number above it, with which it is merged.
  // The text of these is no number, so that no reader can take it for one.
  kDate,
  kTime,
  kError,
  kUncalculated,
};

constexpr bool is_number(CellType type) {
  return type >= CellType::kNumber && type <= CellType::kMerged;
}

/// Where in a Source's text each cell stands. Empty places take no room.
struct Grid {
  struct Cell {
    std::uint32_t start;
    std::uint32_t size;
    std::uint32_t column : 24;
    CellType type : 8;
  };
  struct Row {
    std::uint32_t start;
    std::uint32_t first_cell;
    /// Its place in the file; 0 if it has none.
    int number;
  };

  /// The row that holds this position of the text.
  std::size_t row_at(std::size_t position) const;
  std::span<const Cell> cells_of(std::size_t row) const;

  /// Such as "sheet 'Layout'"; empty for the whole file.
  std::string part;
  /// What the file calls a row, such as "feature".
  std::string unit;
  /// Whether the cells have types and fixed places, unlike words that were grouped into cells.
  bool typed = true;
  std::vector<Row> rows = {};
  std::vector<Cell> cells = {};
  /// If wide gaps between the columns were closed, each column's place in the file.
  std::vector<int> file_columns = {};
};

/// Fills a grid row by row. Its methods throw InputError if the grid grows past a limit.
class GridBuilder {
 public:
  GridBuilder(std::string path, std::string part, std::string unit, bool typed = true)
      : path_(std::move(path)), grid_{std::move(part), std::move(unit), typed} {}

  /// `number` is the row's place in the file, for messages.
  void start_row(int number);
  /// Columns count from 0, and must rise within a row. A number that is none becomes text.
  void put(int column, std::string_view text, CellType type);
  void put_text(int column, std::string_view text) { put(column, text, CellType::kText); }
  void put_number(int column, std::string_view digits) { put(column, digits, CellType::kNumber); }
  /// Replaces the limit of kMaxExpandedBytes.
  void allow_bytes(std::uint32_t most) { most_bytes_ = most; }
  /// The memory that it takes.
  std::size_t bytes() const;

  std::shared_ptr<const Source> finish();

 private:
  void end_row();
  std::size_t count_blanks() const;
  void close_gaps();
  [[noreturn]] void fail(std::string_view cause) const;

  std::string path_;
  Grid grid_;
  std::string text_;
  std::size_t most_bytes_ = kMaxExpandedBytes;
};

}  // namespace cmst::io
