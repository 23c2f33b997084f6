// A square matrix, with labels above it, to its left, both or neither.

#include "io/read/matrix/matrix_frame.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <unordered_set>

#include "io/text/labels.hpp"
#include "io/text/mention.hpp"
#include "io/text/spelled_number.hpp"
#include "io/text/text.hpp"

namespace cmst::io {
namespace {

using Cells = std::vector<std::string>;

Cells after_corner(const Cells& cells) { return {cells.begin() + 1, cells.end()}; }

// R's read.csv puts dots for what a name may not hold, and an X before a digit.
bool is_mangled(const std::string& column, const std::string& row) {
  const auto letters = [](std::string text) {
    std::erase_if(text, [](char c) { return c > 0 && !is_letter(c) && !is_digit(c); });
    return text;
  };
  return letters(column) == letters(row) || letters(column) == "X" + letters(row);
}

class SquareFinder {
 public:
  SquareFinder(const Outline& outline, const ReadOptions& options)
      : outline_(outline),
        options_(options),
        source_(outline.table.source()),
        first_(count_title_rows()) {
    const std::span<const Outline::Row> rows = std::span(outline.rows).subspan(first_);
    height_ = static_cast<int>(rows.size());
    margin_ = std::ranges::min(rows, {}, &Outline::Row::start).start;
    where_ = rows[0].where;
    for (std::size_t row = 0; row < std::min<std::size_t>(3, rows.size()); ++row) {
      opening_[row] = outline.cells(first_ + row);
      opening_[row].erase(opening_[row].begin(), opening_[row].begin() + margin_);
    }
    // NumPy writes its header as a comment.
    if (Cells& top = opening_[0];
        top[0].starts_with('#') && top.size() > 1 && !top[1].starts_with('#')) {
      top[0] = std::string(trim(std::string_view(top[0]).substr(1)));
    }
  }

  Frame find() {
    const int opening = static_cast<int>(std::max(opening_[0].size(), opening_[1].size()));
    const auto rows = std::span(outline_.rows).subspan(first_);
    const int widest = std::ranges::max(rows, {}, &Outline::Row::width).width - margin_;
    if (opening > 1 && shows_matrix()) require_matrix_size(source_, where_, opening - 1);
    const bool padded = rows[0].written - margin_ == widest;
    if (!fit(padded ? widest : opening) && !fit(padded ? opening : widest)) {
      const bool rowless = height_ <= kMaxMatrixVertices + 1;
      fail(where_, fmt::format("this table of {} by {} cells is not a square matrix",
                               rowless ? fmt::format("{}", height_) : "too many", opening));
    }
    require_matrix_size(source_, nullptr, frame_.size);
    frame_.body = outline_.rows[first_ + (top_ ? 1 : 0)].where;
    frame_.top = where_;
    frame_.side = side_ ? margin_ : kNoColumn;
    frame_.columns.resize(frame_.size);
    std::iota(frame_.columns.begin(), frame_.columns.end(), margin_ + (side_ ? 1 : 0));
    frame_.width = frame_.columns.back() + 1;
    name_vertices();
    drop_totals();
    return std::move(frame_);
  }

 private:
  // A title is a row that fills one cell, or far fewer than the rows below it.
  std::size_t count_title_rows() const {
    const std::vector<Outline::Row>& rows = outline_.rows;
    const std::size_t sample = std::min(kMostTitleRows, rows.size());
    // A row of a sparse matrix fills few cells too, but has a place for each row.
    if (rows[0].written == std::ssize(rows) + 1 && looks_like_number(rows[0].last)) return 0;
    std::size_t row = 0;
    for (; row + 1 < sample; ++row) {
      const bool short_row =
          rows[row].filled == 1 || rows[row].filled < rows[sample - 1].filled - 1;
      const bool worded = short_row && std::ranges::any_of(outline_.cells(row), is_label_text);
      // OR-Library's files start with a count too, and are told by their lack of labels.
      const bool counts = rows[row].width == 1 && rows.size() > 2 &&
                          parse_count(rows[row].first) >= std::ssize(rows) - row - 2 &&
                          (options_.format == "matrix" || is_label_text(rows.back().first) ||
                           outline_.table.delimiter() != ' ');
      if (!worded && !counts) break;
    }
    return row;
  }

  // Whether the top left shows a label on both sides, or a diagonal and a mirror image.
  bool shows_matrix() const {
    const auto width = static_cast<int>(std::max(opening_[0].size(), opening_[1].size()));
    if (height_ > (width > 3 ? width + 3 : 3)) return false;
    const auto cell = [this](std::size_t row, std::size_t column) {
      return column < opening_[row].size() ? opening_[row][column] : std::string();
    };
    for (const int column : {1, 2}) {
      if (is_label_text(cell(2, 0)) && cell(2, 0) == cell(0, column)) return true;
    }
    for (const int row : {0, 1}) {
      for (const int column : {0, 1}) {
        const std::string across = cell(row, column + 1);
        const std::string corner = cell(row, column);
        const bool mirrored = across == cell(row + 1, column) && looks_like_number(across);
        const bool zeros = !corner.empty() &&
                           parse_decimal(corner).value_or(Decimal{1}).digits == 0 &&
                           opening_[1].size() > 4;
        if (corner == cell(row + 1, column + 1) && (mirrored || zeros)) return true;
      }
    }
    return false;
  }

  [[noreturn]] void fail(const char* where, std::string_view cause) const {
    if (shows_matrix() || options_.format == "matrix") source_.fail(where, cause);
    throw Misfit(source_, where, cause);
  }

  // Labels may be numbers, so it takes the count of rows and columns to tell where they are.
  bool fit(int width) {
    if (height_ < 2 || width < 2) return false;
    Cells top = opening_[0];
    Cells second = opening_[1];
    no_corner_ = std::ssize(top) + 1 == width && !top[0].empty() &&
                 outline_.rows[first_].written - margin_ < width;
    const bool bare_numbers = no_corner_ && !second.empty() && top[0] == second[0] &&
                              (counts_up(top) || top == first_cells(1));
    const bool bare_words = no_corner_ && std::ranges::all_of(top, is_label_text);
    top.resize(width);
    second.resize(width);
    const Cells names = after_corner(top);
    const bool worded_top = bare_words || (std::ranges::any_of(names, is_label_text) &&
                                           std::ranges::none_of(names, [](const auto& cell) {
                                             return cell.empty() || looks_like_number(cell);
                                           }));
    const bool worded_side = is_label_text(second[0]);
    top_ = side_ = false;
    if (height_ == width + 1) {
      top_ = !worded_side &&
             (worded_top || counts_up(top) || (width > 3 && std::ranges::all_of(top, is_count)));
    } else if (height_ == width - 1) {
      side_ = !worded_top &&
              ((worded_side && is_label_text(top[0])) || (width > 4 && counts_up(first_cells(0))));
    } else if (height_ == width) {
      top_ = side_ =
          worded_side || worded_top || bare_numbers || has_numbers_as_labels(top, second);
    }
    frame_.size = side_ ? width - 1 : width;
    return frame_.size == (top_ ? height_ - 1 : height_);
  }

  // Whether the top row is a corner and then whole numbers, and the corner is not just the start of
  // a diagonal that was left blank.
  bool has_numbers_as_labels(const Cells& top, const Cells& second) {
    const Cells names = after_corner(top);
    const ColumnChoices choices = parse_column_choices(options_.columns);
    if (choices.contains(Role::kLabel)) return choices.at(Role::kLabel) != "none";
    if (!std::ranges::all_of(names, is_count)) return false;
    const bool counting =
        std::ranges::adjacent_find(names,
                                   [](const auto& one, const auto& next) {
                                     return parse_count(one).value_or(0) + 1 != parse_count(next);
                                   }) == names.end() &&
        (names.size() > 3 || counts_up(names));
    if (!looks_like_number(top[0]) &&
        (top[0] != second[1] || (counting && (names.size() > 1 || top[0].empty())))) {
      if (!counting) {
        frame_.notices.emplace_back(
            "the first row and column are taken as labels, since the corner is not a number");
        frame_.guesses.push_back({"the first row and column are labels",
                                  "confirm that with " + mention("columns", "label=1")});
      }
      return true;
    }
    // Identifiers are mostly sorted, and so are costs only by chance or by distance from the root.
    const bool rising = names.size() > 3 && std::ranges::adjacent_find(names, std::greater_equal(),
                                                                       [](const auto& cell) {
                                                                         return parse_count(cell);
                                                                       }) == names.end();
    if (!(counting || rising) || top.size() < 4) return false;
    // Vertices along a line have such costs, but then the second row counts up too.
    if (counting && top.size() > 5 && !counts_up(after_corner(second))) {
      source_.fail(where_,
                   fmt::format("the first row and column may be labels or costs; give {} if they "
                               "are labels, or {} if they are costs",
                               mention("columns", "label=1"), mention("columns", "label=none")));
    }
    frame_.notices.push_back(
        "the first row and column are taken as costs; if they are labels, give " +
        mention("columns", "label=1"));
    frame_.guesses.push_back({"the first row and column are costs",
                              "confirm that with " + mention("columns", "label=none")});
    return false;
  }

  Cells first_cells(std::size_t skipped) const {
    Cells cells;
    for (std::size_t row = first_ + skipped; row < outline_.rows.size(); ++row) {
      const Outline::Row& at = outline_.rows[row];
      cells.emplace_back(at.start == margin_ ? at.first : "");
    }
    return cells;
  }

  void require_distinct(const Cells& labels, bool down_the_side) const {
    std::unordered_set<std::string_view> seen;
    for (std::size_t v = 0; v < labels.size(); ++v) {
      const char* const where =
          down_the_side ? outline_.rows[first_ + v + (top_ ? 1 : 0)].where : where_;
      if (labels[v].empty()) fail(where, "a label is empty");
      if (!seen.insert(labels[v]).second) fail(where, "duplicate label " + quote(labels[v]));
    }
  }

  // With spaces between the cells, NumPy's header cannot be told from a remark but by its words.
  Cells labels_in_comment() const {
    Table& table = outline_.table;
    table.rewind();
    table.next();
    const Cells words = table.where() == where_ ? table.comment_cells() : Cells();
    if (std::ssize(words) != frame_.size ||
        std::unordered_set(words.begin(), words.end()).size() != words.size())
      return {};
    const bool used = options_.roots.empty()
                          ? frame_.size > 4 || counts_up(words)
                          : LabelIndex(words).find(options_.roots[0]) != kNoVertex;
    return used ? words : Cells();
  }

  void name_vertices() {
    Cells above = top_ ? opening_[0] : Cells();
    if (top_ && side_ && !no_corner_) above.erase(above.begin());
    if (top_) above.resize(frame_.size);
    const Cells beside = side_ ? first_cells(top_ ? 1 : 0) : Cells();
    require_distinct(above, false);
    require_distinct(beside, true);
    frame_.labels = side_ ? beside : top_ ? above : labels_in_comment();
    frame_.unproven = !top_ || !side_;
    if (!top_ || !side_) return;

    // With labels on both sides, the columns may be in any order.
    const LabelIndex index(above);
    std::vector<int> columns;
    for (const std::string& label : beside) columns.push_back(index.find(label));
    const auto lost = std::ranges::find(columns, kNoVertex);
    if (lost != columns.end()) {
      // A data frame numbers the side that has no names.
      if (counts_up(beside) && !counts_up(above)) frame_.labels = above;
      frame_.unproven = true;
      if (counts_up(beside) || counts_up(above) || std::ranges::equal(above, beside, is_mangled))
        return;
      const std::size_t v = lost - columns.begin();
      fail(outline_.rows[first_ + 1 + v].where,
           fmt::format("no column has this row's label {}", quote(beside[v])));
    }
    std::unordered_set<int> taken;
    for (int v = 0; v < frame_.size; ++v) {
      if (!taken.insert(columns[v]).second)
        fail(outline_.rows[first_ + 1 + v].where, "duplicate label " + quote(beside[v]));
      frame_.columns[v] = margin_ + 1 + columns[v];
    }
  }

  // A pivot table has them on both sides. A vertex may be called Total too, but its costs are no
  // sums.
  void drop_totals() {
    if (!top_ || !side_ || frame_.size < 4 || !is_total_word(frame_.labels.back())) return;
    const Cells& row = opening_[1];
    double sum = 0;
    double last = 0;
    for (std::size_t column = 1; column < row.size(); ++column) {
      sum += last;
      last = parse_spelled(row[column], evident_mark(row[column])).value_or(Decimal{}).value();
    }
    if (frame_.columns.back() != margin_ + frame_.size || std::abs(sum - last) > 1e-3 * last)
      return;
    frame_.notices.push_back(fmt::format("the row and the column {} are skipped as totals",
                                         quote(frame_.labels.back())));
    frame_.labels.pop_back();
    frame_.columns.pop_back();
    --frame_.size;
  }

  const Outline& outline_;
  const ReadOptions& options_;
  const Source& source_;
  std::size_t first_;
  int height_ = 0;
  /// The empty columns to the left of everything.
  int margin_ = 0;
  const char* where_ = nullptr;
  Cells opening_[3];
  bool top_ = false;
  bool side_ = false;
  /// R leaves out the cell in the corner.
  bool no_corner_ = false;
  Frame frame_;
};

}  // namespace

Outline::Outline(Table& of) : table(of) {
  for (table.rewind(); rows.size() <= kMaxMatrixVertices + kMostTitleRows && table.next();) {
    const int start = table.first_filled();
    int second = start + 1;
    while (second < table.width() && table.cell(second).empty()) ++second;
    rows.push_back({table.where(), table.cell(start), start, table.cells().back(), table.width(),
                    table.typed() ? table.width() : table.written_width(), table.count_filled(),
                    second});
  }
}

std::vector<std::string> Outline::cells(std::size_t row) const {
  table.go_to(rows[row].where);
  return {table.cells().begin(), table.cells().end()};
}

bool is_label_text(std::string_view cell) {
  return !is_placeholder(cell) && !looks_like_number(cell);
}

Frame find_square(const Outline& outline, const ReadOptions& options) {
  if (outline.rows.empty()) throw Misfit(outline.table.source(), nullptr, "there are no rows");
  return SquareFinder(outline, options).find();
}

}  // namespace cmst::io
