// A table that is a square matrix of costs, with labels above it, to its left, both or neither.

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <numeric>
#include <unordered_set>

#include "io/read/readers.hpp"
#include "io/text/labels.hpp"
#include "io/text/spelled_number.hpp"
#include "io/text/text.hpp"

namespace cmst::io {
namespace {

constexpr const char* kKnownHeaders =
    "sites need the header label,x,y or label,lat,lon, and edges from,to,cost";

bool is_text(std::string_view cell) { return !cell.empty() && !looks_like_number(cell); }

// Whether the cells count up from 0 or 1, but for some at the front and at the back.
bool counts_up(const std::vector<std::string>& cells, std::size_t front, std::size_t back) {
  const std::size_t start = cells[front] == "0" ? 0 : 1;
  for (std::size_t i = front; i + back < cells.size(); ++i) {
    if (cells[i] != std::to_string(start + i - front)) return false;
  }
  return true;
}

// Whether the top row is a corner and then whole numbers, and the corner is not just the start of a
// diagonal that was left blank.
bool has_numbers_as_labels(const std::vector<std::string>& top,
                           const std::vector<std::string>& second) {
  const auto whole = [](const std::string& cell) { return parse_count(cell).has_value(); };
  return !looks_like_number(top[0]) && std::all_of(top.begin() + 1, top.end(), whole) &&
         (top[0] != second[1] || counts_up(top, 1, 0));
}

struct Frame {
  int title_rows = 0;
  /// The empty columns to the left of everything.
  int margin = 0;
  bool column_labels = false;
  bool row_labels = false;
  int size = 0;
  /// The first filled cell of each row.
  std::vector<std::string> side;
  /// Says what was decided, if the first row could be labels as well as costs.
  std::string doubt;
};

// A title is a row that fills one cell, or far fewer than the rows below it.
int count_title_rows(Table& table) {
  constexpr std::size_t kSample = 20;
  std::vector<std::ptrdiff_t> filled;
  std::vector<bool> worded;
  while (filled.size() < kSample && table.next()) {
    filled.push_back(table.width() - std::ranges::count(table.cells(), ""));
    worded.push_back(std::ranges::any_of(table.cells(), is_text));
  }
  table.rewind();
  std::size_t rows = 0;
  while (rows + 1 < filled.size() && worded[rows] &&
         (filled[rows] == 1 || filled[rows] < filled.back() - 1))
    ++rows;
  return static_cast<int>(rows);
}

// Labels may be numbers, so it takes the count of rows and columns to tell where they are.
Frame find_frame(Table& table) {
  Frame frame;
  frame.title_rows = count_title_rows(table);
  frame.margin = std::numeric_limits<int>::max();
  std::vector<std::string> opening[2];
  const char* where = nullptr;
  int rows = 0;
  int width = 0;
  for (int row = -frame.title_rows; table.next(); ++row) {
    if (row < 0) continue;
    if (row == 0) where = table.where();
    if (row < 2) {
      opening[row].assign(table.cells().begin(), table.cells().end());
      width = std::max(width, table.width());
    }
    frame.margin = std::min(frame.margin, table.first_filled());
    if (row <= kMaxMatrixVertices) frame.side.emplace_back(table.cell(table.first_filled()));
    rows = row + 1;
  }
  table.rewind();
  width -= frame.margin;
  if (width > 1) require_matrix_size(table.source(), where, width - 1);

  if (rows >= 2 && width >= 2) {
    const bool no_corner = opening[0].size() + 1 == opening[1].size();
    for (std::vector<std::string>& cells : opening) {
      cells.erase(cells.begin(), cells.begin() + frame.margin);
      cells.resize(width);
    }
    const auto& [top, second] = opening;
    const bool worded_top = std::all_of(top.begin() + 1, top.end(), is_text);
    const bool worded_side = is_text(second[0]);
    if (rows == width + 1) {
      frame.column_labels = !worded_side && (worded_top || counts_up(top, 0, 0));
    } else if (rows == width - 1) {
      frame.row_labels = worded_side && is_text(top[0]) && !worded_top;
    } else if (rows == width) {
      const bool worded = worded_side || worded_top;
      const bool numbered = !worded && (no_corner ? top[0] == second[0] && counts_up(top, 0, 1)
                                                  : has_numbers_as_labels(top, second));
      frame.column_labels = frame.row_labels = worded || numbered;
      if (numbered && !no_corner && !counts_up(top, 1, 0)) {
        frame.doubt =
            "the first row and column are taken as labels, since the corner is not a number";
      } else if (!frame.row_labels && width > 3 && counts_up(top, 1, 0)) {
        frame.doubt =
            "the first row and column are taken as costs; if they are labels, empty the corner";
      }
    }
    frame.size = frame.row_labels ? width - 1 : width;
    if (frame.size == (frame.column_labels ? rows - 1 : rows)) return frame;
  }
  table.source().fail(where, fmt::format("this table of {} by {} cells is not a square matrix; {}",
                                         rows, std::max(width, 0), kKnownHeaders));
}

// The column of each vertex. With labels on both sides, the columns may be in any order.
std::vector<int> match_columns(const Table& table, const Frame& frame, RawInstance& raw) {
  const int first = frame.margin + (frame.row_labels ? 1 : 0);
  std::vector<int> columns(frame.size);
  std::iota(columns.begin(), columns.end(), first);
  if (!frame.column_labels) return columns;
  // R leaves out the cell in the corner.
  const bool no_corner =
      frame.row_labels && table.width() == columns.back() && !table.cell(frame.margin).empty();
  std::vector<std::string> above;
  std::unordered_set<std::string> seen;
  for (const int column : columns) {
    above.emplace_back(table.label(no_corner ? column - 1 : column, "the label"));
    if (!seen.insert(above.back()).second) table.fail("duplicate label " + quote(above.back()));
  }
  if (!frame.row_labels) {
    raw.labels = std::move(above);
    return columns;
  }
  const LabelIndex index(above);
  for (int v = 0; v < frame.size; ++v) {
    const int position = index.find(frame.side[v + 1]);
    columns[v] = position == kNoVertex ? kNoColumn : first + position;
  }
  return columns;
}

}  // namespace

RawInstance read_matrix(Table& table, const ReadOptions& options) {
  const Frame frame = find_frame(table);
  require_matrix_size(table.source(), nullptr, frame.size);
  RawInstance raw;
  if (!frame.doubt.empty()) raw.notices.push_back(frame.doubt);
  if (!frame.column_labels && !frame.row_labels) raw.number_vertices(frame.size);
  for (int row = 0; row < frame.title_rows + (frame.column_labels ? 1 : 0); ++row) table.next();
  const std::vector<int> columns = match_columns(table, frame, raw);
  if (const auto lost = std::ranges::find(columns, kNoColumn); lost != columns.end()) {
    for (auto row = columns.begin(); row <= lost; ++row) table.next();
    table.fail(fmt::format("no column has this row's label {}; if this is not a matrix, {}",
                           quote(table.label(frame.margin, "the label")), kKnownHeaders));
  }
  table.set_numeric(columns);

  const int first = frame.margin + (frame.row_labels ? 1 : 0);
  std::unordered_set<std::string> labels;
  std::unordered_set<int> diagonal;
  CostMatrix matrix{CostList(table.source(), options.decimals), {}};
  matrix.costs.reserve(static_cast<std::size_t>(frame.size) * frame.size);
  for (int row = 0; table.next(); ++row) {
    if (frame.row_labels) {
      const std::string& label = raw.labels.emplace_back(table.label(frame.margin, "the label"));
      if (!labels.insert(label).second || !diagonal.insert(columns[row]).second) {
        table.fail("duplicate label " + quote(label));
      }
    }
    if (table.width() > first + frame.size) {
      table.fail(fmt::format("the row has {} costs, not {}", table.width() - first, frame.size));
    }
    matrix.rows.push_back(table.where());
    for (int v = 0; v < frame.size; ++v) {
      if (v == row) {
        matrix.costs.skip();
      } else {
        matrix.costs.add(table.number(columns[v], "the cost"), table.where());
      }
    }
  }
  raw.costs = std::move(matrix);
  return raw;
}

}  // namespace cmst::io
