#pragma once

// Where in a table a matrix stands, and what its rows and columns are called.

#include <optional>
#include <string>
#include <vector>

#include "io/read/base/reader.hpp"
#include "io/text/table.hpp"

namespace cmst::io {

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
  /// For a square: the column of each vertex, and whether one of totals follows.
  std::vector<int> columns;
  bool totals = false;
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

/// Throws InputError, or Misfit if nothing speaks for a matrix.
Frame find_square(const Outline& outline, const ReadOptions& options);

}  // namespace cmst::io
