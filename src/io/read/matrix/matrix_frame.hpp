#pragma once

// Where in a table a matrix stands, and what its rows and columns are called.

#include <optional>
#include <string>
#include <vector>

#include "io/read/base/reader.hpp"
#include "io/text/table.hpp"

namespace cmst::io {

/// Rows that a title and the labels may take.
inline constexpr std::size_t kMostTitleRows = 20;

/// The outline of a table's rows, from one pass.
struct Outline {
  struct Row {
    const char* where;
    /// The first filled cell and its column, and the last filled cell.
    std::string_view first;
    int start;
    std::string_view last;
    int width;
    int written;
    int filled;
    /// The column of the second filled cell.
    int second;
  };
  /// Stops after more rows than a matrix may have.
  explicit Outline(Table& table);

  /// A row's cells.
  std::vector<std::string> cells(std::size_t row) const;

  Table& table;
  std::vector<Row> rows;
};

struct Frame {
  /// The first row that holds costs, or only a label.
  const char* body = nullptr;
  /// The first row that is no title.
  const char* top = nullptr;
  /// One for each vertex, or none.
  std::vector<std::string> labels;
  int size = 0;
  /// The column of the labels on the side, or kNoColumn.
  int side = kNoColumn;
  /// For a square: the column of each vertex, and the most cells that a row may have.
  std::vector<int> columns;
  int width = 0;
  /// A column of demands beside it, and the names of other such columns.
  int demands = kNoColumn;
  std::string demands_name;
  std::vector<std::string> unused;
  /// For a triangle: its side, and whether its rows include the diagonal.
  bool below = true;
  bool above = true;
  bool diagonal = true;
  /// Whether nothing but its shape says that this is a matrix.
  bool unproven = false;
  std::vector<std::string> notices;
  std::vector<Guess> guesses;
};

/// Whether a cell is neither a number nor a placeholder for one.
bool is_label_text(std::string_view cell);

/// Nothing unless the rows grow or shrink by one cost each.
std::optional<Frame> find_triangle(const Outline& outline, const ReadOptions& options);

/// Nothing unless each row has a worded label that a column has too. Other columns may stand
/// anywhere.
std::optional<Frame> find_by_labels(const Outline& outline);

/// Throws InputError, or Misfit if nothing speaks for a matrix.
Frame find_square(const Outline& outline, const ReadOptions& options);

}  // namespace cmst::io
