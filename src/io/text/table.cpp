#include "io/text/table.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/text/spelled_number.hpp"
#include "io/text/text.hpp"

namespace cmst::io {
namespace {

// How many rows are searched for a header, and sampled for the delimiter.
constexpr int kOpeningRows = 50;

// Spares the millions of cells of a matrix a call to trim.
bool is_bare(std::string_view cell) {
  return !cell.empty() && is_digit(cell.front()) && is_digit(cell.back());
}

}  // namespace

Table::Table(const Source& source, std::string_view text, char delimiter)
    : source_(source), start_(text), rest_(text), delimiter_(delimiter) {}

Table::Table(const Source& source, DecimalMark mark) : Table(source, source.text(), ' ') {
  mark_ = mark;
  const std::string first_line = lower(take_line(rest_).substr(0, 16));
  if (first_line.starts_with("sep=") && first_line.size() == 5) {  // Excel's hint.
    delimiter_ = first_line.back();
    start_ = rest_;
  } else {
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
    Table trial(source_, start_, delimiter);
    int rows = 0;
    int split = 0;
    std::ptrdiff_t numbers = 0;
    for (; rows < kOpeningRows && trial.next(); ++rows) {
      if (trial.width() < 2) continue;
      ++split;
      numbers += std::ranges::count_if(trial.cells(), looks_like_number);
      if (rows > 0 || numbers > 0) continue;
      if (const Header header(trial.cells()); header.names_sites() || header.names_edges()) {
        delimiter_ = delimiter;
        return;
      }
    }
    if (split > 0 && (2 * split >= rows || trial.width() > 1) && numbers > most_numbers) {
      most_numbers = numbers;
      delimiter_ = delimiter;
    }
  }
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
  unescaped_.clear();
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
    // Spreadsheets have at most 16,384 columns; a longer row only needs to be seen as too long.
    if (cells_.size() < 1U << 20U) cells_.push_back(is_bare(cell) ? cell : trim(cell));
    more = !rest_.empty() && rest_.front() != '\n';
    if (!rest_.empty()) rest_.remove_prefix(1);
  }
  while (!cells_.empty() && cells_.back().empty()) cells_.pop_back();
}

bool Table::next() {
  while (!rest_.empty()) {
    split_row();
    if (cells_.empty()) continue;
    // A label may start with # too, but then other cells follow it.
    const bool comment =
        *where_ == '#' && (cells_.size() == 1 || (delimiter_ == ' ' && cells_[0] == "#"));
    if (!comment) return true;
  }
  return false;
}

std::optional<Header> Table::find_header(bool (*accept)(const Header&)) {
  for (int row = 0; row < kOpeningRows && next(); ++row) {
    Header header(cells_);
    if (!accept(header)) continue;
    Table ahead(source_, rest_, delimiter_);
    if (ahead.next() && std::ranges::all_of(ahead.cells(), is_unit)) rest_ = ahead.rest_;
    return header;
  }
  rewind();
  return std::nullopt;
}

int Table::first_filled() const {
  return static_cast<int>(std::ranges::find_if_not(cells_, &std::string_view::empty) -
                          cells_.begin());
}

bool Table::is_total() const {
  const std::string word = lower(cell(first_filled()));
  const bool total =
      word.starts_with("total") || word == "sum" || word == "summe" || word == "grand total";
  return total && !Table(source_, rest_, delimiter_).next();
}

std::string Table::total_notice() const {
  return fmt::format("line {} of {} is skipped as a total", source_.line_of(where_),
                     printable(source_.path()));
}

void Table::require_width(const Header& header) const {
  // A column without a name may follow the named ones, but a number there is a sign of a shift.
  if (width() <= header.width() || !looks_like_number(cells_[header.width()])) return;
  fail(
      fmt::format("the row has {} cells, but the header has {}; a cell that holds the delimiter "
                  "needs quotes",
                  width(), header.width()));
}

std::string_view Table::label(int column, std::string_view what) const {
  if (cell(column).empty()) fail(fmt::format("{} in column {} is empty", what, column + 1));
  return cell(column);
}

Decimal Table::number(int column, std::string_view what) {
  const std::string_view text = cell(column);
  // No cell holds a zero byte, so while the mark is unknown only numbers without one pass here.
  const char mark = mark_ == DecimalMark::kPoint ? '.' : mark_ == DecimalMark::kComma ? ',' : '\0';
  if (const std::optional<Decimal> plain = parse_decimal(text, mark)) return *plain;
  if (!looks_like_number(text)) {
    fail(fmt::format("in column {}, {} {}", column + 1, what, why_not_a_number(text)));
  }
  if (mark_ == DecimalMark::kUnknown) mark_ = evident_mark(text);
  if (mark_ == DecimalMark::kUnknown && text.find_first_of(".,") != std::string_view::npos) {
    mark_ = settle_mark(text, what);
  }
  const std::optional<Decimal> number = parse_spelled(text, mark_);
  if (!number) {
    fail(fmt::format("in column {}, {} {} does not fit the file's decimal {}", column + 1, what,
                     quote(text), mark_ == DecimalMark::kPoint ? "point" : "comma"));
  }
  return *number;
}

// "1,234" may be a little over one or over a thousand. A later cell may tell. If none does, only
// the mark that is the custom for this delimiter is taken as a decimal mark.
DecimalMark Table::settle_mark(std::string_view ambiguous, std::string_view what) const {
  Table ahead(source_, start_.substr(where_ - start_.data()), delimiter_);
  while (ahead.next()) {
    for (const int column : numeric_) {
      const DecimalMark mark = evident_mark(ahead.cell(column));
      if (mark != DecimalMark::kUnknown) return mark;
    }
  }
  const bool comma = ambiguous.find(',') != std::string_view::npos;
  if (comma == (delimiter_ == ';')) return comma ? DecimalMark::kComma : DecimalMark::kPoint;
  fail(
      fmt::format("{} {} may have decimals or thousands; say which mark is the decimal one with "
                  "--decimal-mark point or --decimal-mark comma",
                  what, quote(ambiguous)));
}

}  // namespace cmst::io
