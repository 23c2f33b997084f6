// A matrix of which only one triangle is written, with or without the diagonal.

#include <fmt/format.h>

#include <algorithm>

#include "io/read/matrix/matrix_frame.hpp"
#include "io/text/labels.hpp"
#include "io/text/spelled_number.hpp"
#include "io/text/text.hpp"

namespace cmst::io {
namespace {

using Rows = std::span<const Outline::Row>;

// The last rows, as far up as each has one cell more than the one before, or one fewer.
std::size_t start_of_steps(const std::vector<Outline::Row>& rows, int step) {
  std::size_t top = rows.size() - 1;
  while (top > 0 && rows[top].filled - rows[top - 1].filled == step &&
         (rows[top - 1].filled == 1 || !is_label_text(rows[top - 1].last))) {
    --top;
  }
  return top;
}

// Each row's costs lie side by side, flush left, or in an upper triangle flush right.
bool is_solid(Rows rows, bool side, bool below, bool typed) {
  bool left = true;
  bool right = !below;
  const Outline::Row& longest = below ? rows.back() : rows.front();
  const auto start = [side](const Outline::Row& row) { return side ? row.second : row.start; };
  for (const Outline::Row& row : rows) {
    const int costs = row.filled - (side ? 1 : 0);
    if (side && row.start != longest.start) return false;
    if (costs == 0) continue;
    if (row.width - start(row) != costs) return false;
    left &= start(row) == start(longest) && (below || (row.written == row.width && !typed));
    right &= row.width == longest.width;
  }
  return left || right;
}

using Labels = std::vector<std::string>;

// Whether `part` is found in `all` from that position on.
bool stands_in(const Labels& part, const Labels& all, std::size_t position) {
  return position + part.size() <= all.size() &&
         std::ranges::equal(part, std::span(all).subspan(position, part.size()), {}, loose_key,
                            loose_key);
}

// Without the diagonal one vertex may have no row, and one no column: in a lower triangle the first
// and the last, and in an upper one the other way round. Returns false if the labels do not agree.
bool name_vertices(Labels top, const Labels& side, Frame& frame) {
  const auto size = static_cast<std::size_t>(frame.size);
  const std::size_t first_row = frame.below && side.size() < size ? 1 : 0;
  const auto fit = [&] {
    Labels& all = frame.labels = side.empty() ? top : side;
    if (top.empty() || side.empty()) return all.empty() || all.size() == size;
    if (top.size() > size || top.size() + 1 < size) return false;
    if (side.size() < size)
      all.insert(frame.below ? all.begin() : all.end(), frame.below ? top.front() : top.back());
    if (stands_in(top, all, top.size() < size && !frame.below ? 1 : 0))
      return stands_in(side, all, first_row);
    // A data frame numbers the side that has no names.
    if (top.size() < size || side.size() < size || !(counts_up(top) || counts_up(side)))
      return false;
    if (!counts_up(top)) all = top;
    return true;
  };
  if (fit()) return true;
  if (top.empty()) return false;
  top.erase(top.begin());  // The corner.
  return fit();
}

std::optional<Frame> fit_triangle(const Outline& outline, std::size_t first, bool below,
                                  bool told) {
  const Rows rows = Rows(outline.rows).subspan(first);
  if (rows.size() < 2) return std::nullopt;
  std::vector<std::string> top;
  std::optional<std::int64_t> count;
  for (std::size_t row = 0; row < first; ++row) {
    std::vector<std::string> cells = outline.cells(row);
    std::erase(cells, "");
    if (cells[0].starts_with("# ")) cells[0].erase(0, 2);
    const bool worded = std::ranges::any_of(cells, is_label_text);
    if (row + 1 == first && cells.size() > 1 && cells.size() + 1 >= rows.size() &&
        (worded || counts_up(cells))) {
      top = std::move(cells);
      continue;
    }
    if (!worded) count = cells.size() == 1 ? parse_count(cells[0]) : std::nullopt;
    const bool has_costs = std::ranges::count_if(cells, looks_like_number) > 1 ||
                           (cells.size() > 2 && !is_label_text(cells.back()) && row > 0);
    if (has_costs || (!worded && !count)) return std::nullopt;
  }
  std::vector<std::string> side;
  for (const Outline::Row& row : rows) side.emplace_back(row.first);
  std::vector<std::string> from_one = side;
  from_one.insert(from_one.begin(), "1");
  const bool numbered = (counts_up(side) || (!top.empty() && counts_up(from_one))) &&
                        (!top.empty() || rows.size() > 4);
  // In a small triangle, a side or a top that counts up may be labels or costs.
  const bool in_doubt = (!numbered && counts_up(side) && rows.size() > 2) ||
                        (rows[0].filled == 3 && counts_up(outline.cells(first)));
  if (in_doubt && top.empty() && !told) return std::nullopt;
  const auto worded = std::ranges::count_if(side, is_label_text);
  if (!numbered && 2 * worded <= std::ssize(side)) side.clear();
  if (!is_solid(rows, !side.empty(), below, outline.table.typed())) return std::nullopt;

  Frame frame;
  frame.top = outline.rows[first - (top.empty() ? 0 : 1)].where;
  frame.body = rows.front().where;
  frame.side = side.empty() ? kNoColumn : rows.front().start;
  frame.below = below;
  frame.above = !below;
  const int shortest = (below ? rows.front() : rows.back()).filled - (side.empty() ? 0 : 1);
  if (shortest > 1) return std::nullopt;
  // The diagonal shows by being all zeros, or else all alike and no usual cost.
  std::vector<std::string> diagonal;
  for (std::size_t row = first; row < outline.rows.size(); ++row) {
    const Outline::Row& at = outline.rows[row];
    if (at.filled == 1 && !side.empty()) continue;
    diagonal.push_back(below          ? std::string(at.last)
                       : side.empty() ? std::string(at.first)
                                      : outline.cells(row)[at.second]);
  }
  const auto blank = [](const std::string& cell) {
    return parse_spelled(cell, evident_mark(cell)).value_or(Decimal{}).digits == 0;
  };
  const bool alike =
      diagonal.size() > 2 && std::ranges::count(diagonal, diagonal[0]) == std::ssize(diagonal);
  const bool nines = alike && (diagonal[0].starts_with("999") || diagonal[0].starts_with("1000"));
  frame.diagonal = std::ranges::all_of(diagonal, blank) || nines;
  if (frame.diagonal && shortest == 0) return std::nullopt;
  const int height = static_cast<int>(rows.size());
  if (shortest == 1 && !frame.diagonal) {
    // Labels or a count may show that the diagonal is there all the same.
    const bool matched =
        !side.empty() && (top.empty() || (top.size() == side.size() && stands_in(side, top, 0)));
    frame.diagonal = count == height || (matched && !top.empty());
    if (!frame.diagonal && (matched || (alike && top.empty() && !count && !told)))
      return std::nullopt;
  }
  frame.size = shortest == 1 && !frame.diagonal ? height + 1 : height;
  if ((count && *count != frame.size) ||
      (frame.size < 4 && side.empty() && top.empty() && !frame.diagonal && !told))
    return std::nullopt;
  if (!name_vertices(std::move(top), side, frame)) return std::nullopt;
  frame.notices.push_back(fmt::format("only the {} triangle is given{}; its costs count both ways",
                                      below ? "lower" : "upper",
                                      frame.diagonal ? "" : ", without the diagonal"));
  return frame;
}

}  // namespace

std::optional<Frame> find_triangle(const Outline& outline, const ReadOptions& options) {
  if (outline.rows.size() < 2) return std::nullopt;
  for (const bool below : {true, false}) {
    const std::size_t first = start_of_steps(outline.rows, below ? 1 : -1);
    // The row above, be it a title, a count or numbers as labels, may happen to be in step.
    const Outline::Row& opening = outline.rows[first];
    const bool counts_rest =
        opening.filled == 1 && parse_count(opening.first) == std::ssize(outline.rows) - first - 1;
    if (counts_rest && outline.rows.size() > 4 && first == 0) {
      if (auto frame = fit_triangle(outline, 1, below, true)) return frame;
    }
    const bool labels = opening.filled > 3 && counts_up(outline.cells(first));
    for (const std::size_t top : {labels ? first + 1 : first, labels ? first : first + 1}) {
      if (top > first && !is_label_text(opening.first) && !labels) continue;
      if (auto frame = fit_triangle(outline, top, below, options.format == "matrix")) return frame;
    }
  }
  return std::nullopt;
}

}  // namespace cmst::io
