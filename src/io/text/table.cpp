#include "io/text/table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <tuple>
#include <utility>

#include "io/text/angle.hpp"
#include "io/text/mention.hpp"
#include "io/text/spelled_number.hpp"
#include "io/text/text.hpp"
#include "io/text/units.hpp"

namespace cmst::io {
namespace {

// How many rows are searched for a header, and sampled for the delimiter.
constexpr int kOpeningRows = 50;
constexpr std::ptrdiff_t kOpeningBytes = 1 << 17;
// A delimiter that does not show this early is not tried, which would take a pass over a huge line.
constexpr std::size_t kSearchedBytes = 1 << 21;
// As many as a spreadsheet has. A wider row is data, as looking up its names would take seconds.
constexpr int kMostNamedColumns = 16'384;

// Spares the millions of cells of a matrix a call to trim.
bool is_bare(std::string_view cell) {
  return !cell.empty() && is_digit(cell.front()) && is_digit(cell.back());
}

Fit fit_of(const Header& header) {
  return std::min(header.fit_for_sites(), header.fit(Role::kFrom, Role::kTo));
}

// Whether the current row speaks for the table's delimiter. Neither the semicolon nor the space in
// SRID=4326;POINT(3 4) parts cells, so a row of only that is taken as one of a CSV file.
bool is_delimited(const Table& table) {
  const std::string_view first = table.cell(0);
  if (table.width() < 2) return table.delimiter() == ',' && is_wkt_point(first);
  return table.delimiter() != ';' || contains(first, ';') || !contains(lower(first), "srid=");
}

// A lone letter such as A is a unit only beside a longer one, as it may be a label.
bool are_units(const std::vector<std::string_view>& cells) {
  const auto known = [](std::string_view cell) {
    const bool rate = contains(cell, '/') && !contains(cell, ' ') && !is_digit(cell[0]) &&
                      metres_priced_in(cell) > 0;
    const Unit* const unit = find_unit(cell);
    return rate || (unit != nullptr && unit->kind != Unit::Kind::kTerminals);
  };
  const bool sure = std::ranges::any_of(
      cells, [&](std::string_view cell) { return cell.size() > 1 && known(cell); });
  return std::ranges::all_of(
      cells, [&](std::string_view cell) { return is_unit(cell) || (sure && known(cell)); });
}

}  // namespace

bool is_ruled(std::string_view line) {
  if (line.starts_with("```") && std::all_of(line.begin() + 3, line.end(), is_letter)) return true;
  return line.find_first_not_of("-=+|: \t") == std::string_view::npos &&
         (contains(line, "---") || contains(line, "==="));
}

bool is_total_word(std::string_view cell) {
  const std::string word = lower(cell);
  return word.starts_with("total") || word == "grand total" || is_among(word, "sum summe gesamt");
}

bool is_wkt_point(std::string_view cell) {
  if (cell.starts_with('{'))
    return cell.find("Point") < cell.size() && cell.find("coordinates") < cell.size();
  if (!cell.ends_with(')')) return false;
  const std::string start = lower(cell.substr(0, cell.find('(')));
  const std::string_view kind = trim(std::string_view(start).substr(start.find(';') + 1));
  return kind.starts_with("point") || kind.starts_with("multipoint")
             ? is_among(trim(kind.substr(kind.find('t', 4) + 1)), "z m zm") ||
                   kind.ends_with("point")
             : false;
}

Table::Table(const Source& source, std::string_view text, char delimiter)
    : source_(source), start_(text), rest_(text), delimiter_(delimiter) {}

Table::Table(const Source& source, DecimalMark mark) : Table(source, source.text(), ' ') {
  mark_ = mark;
  const std::string first_line = lower(take_line(rest_).substr(0, 16));
  if (source.grid() != nullptr) {
    delimiter_ = ',';
  } else if (first_line.starts_with("sep=") && first_line.size() == 5) {  // Excel's hint.
    delimiter_ = first_line.back();
    start_ = rest_;
  } else if (!trim(start_).starts_with("[,1]")) {  // As R prints a matrix.
    choose_delimiter();
  }
  rewind();
}

// A delimiter that makes the first row a known header wins. Else it must split half of the opening
// rows or the last of them, and of several that do, as when commas are decimal marks, the one that
// leaves the most numbers wins.
void Table::choose_delimiter() {
  std::ptrdiff_t most_numbers = -1;
  for (const char delimiter : {'\t', ';', '|', ','}) {
    if (delimiter != ',' && !contains(start_.substr(0, kSearchedBytes), delimiter)) continue;
    Table trial(source_, start_, delimiter);
    int rows = 0;
    int split = 0;
    std::ptrdiff_t numbers = 0;
    for (; !trial.is_past_opening(rows) && trial.next(); ++rows) {
      if (!is_delimited(trial)) continue;
      ++split;
      if (trial.width() < kMostCellsInRow) numbers += trial.count_numbers();
      if (rows > 0 || numbers > 0 || trial.width() > kMostNamedColumns) continue;
      if (fit_of(Header(trial.cells())) == kUsualName) {
        delimiter_ = delimiter;
        return;
      }
    }
    if (split > 0 && (2 * split >= rows || is_delimited(trial)) && numbers > most_numbers) {
      most_numbers = numbers;
      delimiter_ = delimiter;
    }
  }
  if (delimiter_ == ',' && has_header_of_words()) delimiter_ = ' ';
}

// Whether a header without commas heads rows of as many words, whose commas are then decimal marks.
bool Table::has_header_of_words() const {
  Table words(source_, start_, ' ');
  bool named = false;
  for (int row = 0; !words.is_past_opening(row) && words.next(); ++row) {
    const std::string_view line(words.where(), words.ahead());
    const bool comma = contains(line, ',');
    if (comma && (named || row > 1)) {
      const auto delimits = [](std::string_view word) {
        return contains(word, ',') && !parse_angle(word) && !looks_like_number(word);
      };
      return named && words.width() > 1 && std::ranges::none_of(words.cells(), delimits);
    }
    named |= !comma && words.width() <= kMostNamedColumns && words.count_numbers() == 0 &&
             fit_of(Header(words.cells())) != kNoFit;
  }
  return false;
}

bool Table::is_past_opening(int rows_before) const {
  return rows_before >= kOpeningRows ||
         (rows_before > 3 && ahead() - start_.data() > kOpeningBytes);
}

bool Table::ends_cell(char c) const {
  return c == delimiter_ || c == '\n' || (delimiter_ == ' ' && c == '\t');
}

// Takes a cell in quotes from the front of the rest. Quotes that do not enclose the whole cell are
// part of its text.
bool Table::take_quoted(std::string_view& cell) {
  std::size_t close = rest_.find('"', 1);
  bool doubled = false;
  while (close != std::string_view::npos && rest_.substr(close).starts_with("\"\"")) {
    doubled = true;
    close = rest_.find('"', close + 2);
  }
  if (close == std::string_view::npos) return false;
  std::size_t end = close + 1;
  while (end < rest_.size() && !ends_cell(rest_[end]) && is_space(rest_[end])) ++end;
  if (end < rest_.size() && !ends_cell(rest_[end])) return false;
  cell = rest_.substr(1, close - 1);
  rest_.remove_prefix(end);
  if (doubled) {
    std::string& text = unescaped_.emplace_front();
    for (std::size_t i = 0; i < cell.size(); i += cell[i] == '"' ? 2 : 1) text += cell[i];
    cell = text;
  }
  return true;
}

void Table::split_row() {
  where_ = rest_.data();
  cells_.clear();
  const auto pads = [this](char c) { return c == ' ' || (c == '\t' && delimiter_ != '\t'); };
  for (bool more = true; more;) {
    while (!rest_.empty() && pads(rest_.front())) rest_.remove_prefix(1);
    std::string_view cell;
    if (!rest_.starts_with('"') || !take_quoted(cell)) {
      std::size_t end = 0;
      while (end < rest_.size() && !ends_cell(rest_[end])) ++end;
      cell = rest_.substr(0, end);
      rest_.remove_prefix(end);
    }
    cells_.push_back(is_bare(cell) ? cell : trim(cell));
    // A longer row only needs to be seen as too long.
    if (width() == kMostCellsInRow) rest_.remove_prefix(std::min(rest_.find('\n'), rest_.size()));
    more = !rest_.empty() && rest_.front() != '\n';
    if (!rest_.empty()) rest_.remove_prefix(1);
  }
  written_ = width();
  while (!cells_.empty() && cells_.back().empty()) cells_.pop_back();
  if (delimiter_ == ' ') written_ = width();
}

void Table::fetch_row(const Grid& grid) {
  where_ = rest_.data();
  const char* const text = source_.text().data();
  const std::span<const Grid::Cell> row = grid.cells_of(grid.row_at(where_ - text));
  written_ = static_cast<int>(row.back().column) + 1;
  cells_.assign(written_, {});
  types_.assign(written_, CellType::kText);
  for (const Grid::Cell& cell : row) {
    cells_[cell.column] = {text + cell.start, cell.size};
    types_[cell.column] = cell.type;
  }
  while (!cells_.empty() && cells_.back().empty()) cells_.pop_back();
  rest_.remove_prefix(text + row.back().start + row.back().size + 1 - where_);
}

bool Table::next() {
  comment_ = nullptr;
  while (!rest_.empty() && source_.grid() != nullptr) {
    fetch_row(*source_.grid());
    if (!cells_.empty()) return true;
  }
  while (!rest_.empty()) {
    split_row();
    if (cells_.empty() || is_ruled(trim({where_, rest_.data()}))) continue;
    // A label may start with # too, but then other cells follow it.
    const bool comment =
        *where_ == '#' && (cells_.size() == 1 || (delimiter_ == ' ' && cells_[0] == "#"));
    if (!comment) return true;
    comment_ = where_;
  }
  return false;
}

bool Table::go_to(const char* where) {
  go_before(where);
  return next();
}

std::vector<std::string> Table::comment_cells() const {
  if (comment_ == nullptr) return {};
  Table line(source_, {comment_ + 1, where_}, delimiter_);
  line.split_row();
  return {line.cells_.begin(), line.cells_.end()};
}

// A title may speak of x and y too, so the search goes on until the numbers start.
std::optional<Header> Table::find_header(const std::function<bool(const Header&)>& accept) {
  const char* found = nullptr;
  Fit found_fit = kNoFit;
  int found_cells = 0;
  for (int row = 0; !is_past_opening(row) && next(); ++row) {
    if (width() > kMostNamedColumns) break;
    const auto numbers = std::ranges::count_if(cells_, looks_like_quantity);
    if (numbers > 0 && found != nullptr) break;
    if (const std::vector<std::string> names = comment_cells(); numbers > 0 && names.size() > 1) {
      const char* const data = std::exchange(where_, comment_);
      Header header({names.begin(), names.end()});
      if (header.width() >= width() && accept(header)) {
        go_before(data);
        return header;
      }
      where_ = data;
    }
    if (2 * numbers >= count_filled() || (numbers > 0 && width() <= 3)) continue;
    if (found != nullptr && are_units(cells_)) continue;
    const Header header(cells_);
    if (!accept(header)) continue;
    const Fit fit = fit_of(header);
    if (found == nullptr || fit < found_fit ||
        (fit == found_fit && (delimiter_ == ' ' || count_filled() > found_cells))) {
      std::tie(found, found_fit, found_cells) = std::tuple(where_, fit, count_filled());
    }
  }
  rewind();
  if (found == nullptr) return std::nullopt;
  go_to(found);
  return take_header();
}

Header Table::take_header() {
  if (width() > kMostNamedColumns)
    fail(fmt::format("the table has more columns than the limit of {}", kMostNamedColumns));
  std::vector<std::string> names(cells_.begin(), cells_.end());
  if (delimiter_ != ' ') {
    // In a header of two rows, a name without parts stands in the upper one alone.
    Table above(source_, {start_.data(), where_}, delimiter_);
    std::vector<std::string_view> upper;
    while (above.next())
      upper =
          above.count_numbers() == 0 && above.count_filled() > 1 ? above.cells_ : decltype(upper)();
    names.resize(typed() ? std::max<std::size_t>(written_, upper.size()) : written_);
    for (std::size_t column = 0; column < std::min(upper.size(), names.size()); ++column) {
      if (names[column].empty()) names[column] = upper[column];
    }
  }
  Table below(source_, rest_, delimiter_);
  if (below.next() && are_units(below.cells())) {
    rest_ = below.rest_;
    const int indent = delimiter_ == ' ' && below.width() < width() ? 1 : 0;
    names.resize(std::max<std::size_t>(names.size(), below.width()));
    for (int column = 0; column < below.width(); ++column) {
      const std::string_view unit = below.cell(column);
      if (unit.empty() || unit == "-") continue;
      std::string& name = names[column + indent];
      name += name.empty() ? "" : " ";
      name += unit[0] == '(' || unit[0] == '[' ? std::string(unit) : fmt::format("({})", unit);
    }
  }
  return Header({names.begin(), names.end()});
}

int Table::count_numbers() const {
  return static_cast<int>(std::ranges::count_if(cells_, looks_like_number));
}

int Table::count_filled() const {
  return width() - static_cast<int>(std::ranges::count_if(cells_, &std::string_view::empty));
}

int Table::first_filled() const {
  return static_cast<int>(std::ranges::find_if_not(cells_, &std::string_view::empty) -
                          cells_.begin());
}

bool Table::is_total() const {
  return is_total_word(cell(first_filled())) && !Table(source_, rest_, delimiter_).next();
}

std::string_view Table::label(int column, std::string_view what) const {
  if (cell(column).empty())
    fail(fmt::format("{} in column {} is empty", what, column_number(column)));
  return cell(column);
}

int Table::column_number(int column) const {
  const Grid* const grid = source_.grid();
  return 1 + (grid != nullptr && column < std::ssize(grid->file_columns)
                  ? grid->file_columns[column]
                  : column);
}

void Table::refuse(int column, std::string_view what) const {
  const std::string text = quote(cell(column));
  const auto cause = [&]() -> std::string {
    switch (type(column)) {
      case CellType::kDate:
        return text +
               " is a date, as a spreadsheet may make of 1.5 or 1-5; format the cell as a number, "
               "and type it again";
      case CellType::kTime:
        return text + " is a time, which a spreadsheet keeps in days; give it as a plain number";
      case CellType::kError:
        return text + " is the error of a formula";
      case CellType::kUncalculated:
        return text +
               " has no value; recalculate the workbook in a spreadsheet program, and save it";
      case CellType::kMerged:
        return text +
               " is merged over several rows, and may be for each or for all; give each row its "
               "own";
      default:
        return why_not_a_number(cell(column));
    }
  };
  fail(fmt::format("in column {}, {} {}", column_number(column), what, cause()));
}

Decimal Table::number(int column, std::string_view what) {
  const std::string_view text = cell(column);
  if (type(column) == CellType::kPercent && percentage_.empty()) percentage_ = text;
  if (is_number(type(column))) return parse_decimal(text).value_or(Decimal{});
  // No cell holds a zero byte, so while the mark is unknown only numbers without one pass here.
  const char mark = mark_ == DecimalMark::kPoint ? '.' : mark_ == DecimalMark::kComma ? ',' : '\0';
  if (const std::optional<Decimal> plain = parse_decimal(text, mark)) return *plain;
  if (!looks_like_number(text)) refuse(column, what);
  if (mark_ == DecimalMark::kUnknown) mark_ = evident_mark(text);
  if (mark_ == DecimalMark::kUnknown && text.find_first_of(".,") != std::string_view::npos) {
    mark_ = settle_mark(text, what);
  }
  const std::optional<Decimal> number = parse_spelled(text, mark_);
  if (!number) {
    fail(fmt::format("in column {}, {} {} does not fit the file's decimal {}",
                     column_number(column), what, quote(text),
                     mark_ == DecimalMark::kPoint ? "point" : "comma"));
  }
  return *number;
}

// "1,234" may be a little over one or over a thousand. A later cell may tell. If none does, only
// the mark that is the custom for this delimiter is taken as a decimal mark.
DecimalMark Table::settle_mark(std::string_view ambiguous, std::string_view what) {
  Table ahead(source_, start_.substr(where_ - start_.data()), delimiter_);
  while (ahead.next()) {
    for (const int column : numeric_) {
      const DecimalMark mark = evident_mark(ahead.cell(column));
      if (mark != DecimalMark::kUnknown && !is_number(ahead.type(column))) return mark;
    }
  }
  const bool comma = contains(ambiguous, ',');
  // Between commas the point is the format's own mark.
  if (delimiter_ != ',' || typed()) doubtful_number_ = ambiguous;
  if (comma == (delimiter_ == ';')) return comma ? DecimalMark::kComma : DecimalMark::kPoint;
  fail(fmt::format(
      "{} {} may have decimals or thousands; say which mark is the decimal one with {} or {}", what,
      quote(ambiguous), mention("decimal-mark", "point"), mention("decimal-mark", "comma")));
}

}  // namespace cmst::io
