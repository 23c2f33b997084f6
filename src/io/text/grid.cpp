#include "io/text/grid.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/text/decimal.hpp"
#include "io/text/source.hpp"
#include "io/text/text.hpp"
#include "model/errors.hpp"

namespace cmst::io {
namespace {

// A Table spells out the empty places before each row's last cell, on every pass. So wide gaps are
// closed where those places far outnumber the cells, and too many that remain are refused.
constexpr std::size_t kFewBlanks = 10'000;
constexpr std::size_t kManyBlanksForCell = 16;
constexpr std::size_t kMostBlanks = 1 << 25;
// So many empty columns still set a remark apart from the table.
constexpr int kWidestGap = 8;

}  // namespace

std::size_t Grid::row_at(std::size_t position) const {
  return std::ranges::upper_bound(rows, position, {}, &Row::start) - rows.begin() - 1;
}

std::span<const Grid::Cell> Grid::cells_of(std::size_t row) const {
  const std::size_t end = row + 1 < rows.size() ? rows[row + 1].first_cell : cells.size();
  return std::span(cells).first(end).subspan(rows[row].first_cell);
}

// In the text a tab comes before each cell, and a line end after each row.
void GridBuilder::end_row() {
  if (grid_.rows.empty()) return;
  if (grid_.rows.back().first_cell == grid_.cells.size()) return grid_.rows.pop_back();
  text_ += '\n';
}

void GridBuilder::start_row(int number) {
  end_row();
  grid_.rows.push_back({static_cast<std::uint32_t>(text_.size()),
                        static_cast<std::uint32_t>(grid_.cells.size()), number});
}

void GridBuilder::put(int column, std::string_view text, CellType type) {
  if (bytes() + text.size() > most_bytes_ || column >= kMostCellsInRow) {
    fail(fmt::format("the table expands past the limit of {} MiB", most_bytes_ >> 20U));
  }
  text_ += '\t';
  const std::size_t start = text_.size();
  if (is_number(type) && parse_decimal(text)) {
    text_ += text;
  } else {
    std::string plain = compose_accents(text);
    std::ranges::replace_if(
        plain, [](char c) { return c == '\n' || c == '\r' || c == '\0'; }, ' ');
    text_ += trim(plain);
    if (is_number(type)) type = CellType::kText;
  }
  grid_.cells.push_back({static_cast<std::uint32_t>(start),
                         static_cast<std::uint32_t>(text_.size() - start),
                         static_cast<std::uint32_t>(column), type});
}

std::size_t GridBuilder::bytes() const {
  return text_.size() + grid_.cells.size() * sizeof(Grid::Cell) +
         grid_.rows.size() * sizeof(Grid::Row);
}

std::size_t GridBuilder::count_blanks() const {
  std::size_t places = 0;
  for (std::size_t row = 0; row < grid_.rows.size(); ++row)
    places += grid_.cells_of(row).back().column + 1;
  return places - grid_.cells.size();
}

void GridBuilder::close_gaps() {
  int width = 0;
  for (const Grid::Cell& cell : grid_.cells)
    width = std::max(width, static_cast<int>(cell.column) + 1);
  std::vector<bool> used(width);
  for (const Grid::Cell& cell : grid_.cells) used[cell.column] = true;
  std::vector<std::uint32_t> moved(width);
  for (int column = 0, gap = 0; column < width; ++column) {
    gap = used[column] ? 0 : gap + 1;
    moved[column] = grid_.file_columns.size();
    if (gap <= kWidestGap) grid_.file_columns.push_back(column);
  }
  for (Grid::Cell& cell : grid_.cells) cell.column = moved[cell.column];
}

std::shared_ptr<const Source> GridBuilder::finish() {
  end_row();
  if (count_blanks() > kFewBlanks + kManyBlanksForCell * grid_.cells.size()) close_gaps();
  if (count_blanks() > kMostBlanks) {
    fail(
        fmt::format("the table has more than {} empty cells among its values; delete stray cells, "
                    "and give a sparse matrix as a list of edges",
                    kMostBlanks));
  }
  return std::make_shared<const Source>(std::move(path_), std::move(grid_), std::move(text_));
}

void GridBuilder::fail(std::string_view cause) const {
  throw InputError(fmt::format("{}: {}{}{}", printable(path_), grid_.part,
                               grid_.part.empty() ? "" : ": ", cause));
}

}  // namespace cmst::io
