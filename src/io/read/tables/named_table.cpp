#include "io/read/tables/named_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_set>
#include <utility>

#include "io/read/base/reader.hpp"
#include "io/text/aligned_text.hpp"
#include "io/text/angle.hpp"
#include "io/text/mention.hpp"
#include "io/text/spelled_number.hpp"
#include "io/text/text.hpp"

namespace cmst::io {
namespace {

// Tabs may be there to line the cells up, several in a row. Then the rows differ in width, but not
// in what they hold.
bool pads_with_tabs(const Source& source, const char* header_at) {
  Table table(source);
  table.go_to(header_at);
  const int filled = table.count_filled();
  const int width = table.width();
  bool ragged = false;
  while (table.next()) {
    if (table.count_filled() != filled) return false;
    ragged |= table.width() != width;
  }
  return ragged;
}

}  // namespace

NamedTable::NamedTable(const Source& source, const ReadOptions& options,
                       const ColumnChoices& choices, RowTest test)
    : table_(std::make_unique<Table>(source, options.decimal_mark)) {
  header_ = locate_header(*table_, choices, test, header_at_);
  first_row_ = table_->ahead();
  note_rows_above();
  if (header_at_ != nullptr && (table_->delimiter() == ' ' || table_->delimiter() == '\t'))
    regroup(options, choices, test);
  if (header_at_ != nullptr) name_row_names();
  if (table_->typed()) widen_header();
  if (const auto* const lost = header_.choose(choices)) {
    throw Misfit(table_->source(), header_at_,
                 fmt::format("{} names no column; the columns are {}",
                             mention("columns",
                                     fmt::format("{}={}", kRoleNames[static_cast<int>(lost->first)],
                                                 printable(lost->second))),
                             header_.list()));
  }
  // Errors about columns name the header's line.
  table_->go_to(header_at_ != nullptr ? header_at_ : first_row_);
  table_->go_before(first_row_);
}

NamedTable::NamedTable(const Source& source, const ReadOptions& options, const char* first_row,
                       Header header)
    : table_(std::make_unique<Table>(source, options.decimal_mark)),
      header_(std::move(header)),
      first_row_(first_row) {
  leave_titles_and_comments(*table_, first_row, leftovers_);
  table_->go_before(first_row);
}

void NamedTable::regroup(const ReadOptions& options, const ColumnChoices& choices, RowTest test) {
  const Source& source = table_->source();
  if (table_->delimiter() == '\t' && !pads_with_tabs(source, header_at_)) return;
  const bool known =
      test(header_, choices) || kind_of_row(*table_, header_, choices) != TableKind::kUnnamed;
  regrouped_ = regroup_words(source, header_at_,
                             [&](const Header& names) { return !known || test(names, choices); });
  if (!regrouped_) return;
  table_ = std::make_unique<Table>(*regrouped_, options.decimal_mark);
  table_->next();
  header_at_ = table_->where();
  header_ = table_->take_header();
  first_row_ = table_->ahead();
}

// R and pandas may leave out the name above their column of row names. That shows in text under
// the name of a coordinate, or in numbers that count the rows and are not the labels.
void NamedTable::name_row_names() {
  if (table_->typed() || header_.width() < 2) return;
  const auto under_coordinate = [this](int column) {
    return header_[column].is_coordinate() && !is_value(table_->cell(column)) &&
           !parse_angle(table_->cell(column));
  };
  const bool first_is_named = header_[0].fits(Role::kLabel) || header_[0].fits(Role::kName) ||
                              header_[0].fits(Role::kFrom) || header_.name(0).empty();
  int rows = 0;
  bool from_zero = false;
  for (table_->go_before(first_row_); table_->next(); ++rows) {
    if (table_->written_width() != header_.width() + 1) return;
    from_zero |= rows == 0 && table_->cell(0) == "0";
    const bool quoted =
        *table_->where() == '"' && is_count(table_->cell(0)) && table_->width() > header_.width();
    const bool counts = parse_count(table_->cell(0)) == rows + (from_zero ? 0 : 1) &&
                        table_->width() > header_.width();
    if (!under_coordinate(0) && !quoted && !(counts && (!first_is_named || under_coordinate(1))))
      return;
  }
  if (rows < 2) return;
  std::vector<std::string_view> names = {""};
  for (int column = 0; column < header_.width(); ++column) names.push_back(header_.name(column));
  header_ = Header(names);
}

// A merged name may stand above several columns, of which only the first has it.
void NamedTable::widen_header() {
  int width = header_.width();
  for (table_->go_before(first_row_); table_->next();) width = std::max(width, table_->width());
  if (width == header_.width()) return;
  std::vector<std::string_view> names(width);
  for (int column = 0; column < header_.width(); ++column) names[column] = header_.name(column);
  header_ = Header(names);
}

// Empty unless the column is one of units. Throws InputError if the rows have different ones.
std::string_view NamedTable::only_unit_in(int column) {
  if (column >= header_.width() || !header_[column].has_word("unit units uom einheit")) return {};
  std::string_view first;
  for (table_->go_before(first_row_); table_->next();) {
    const std::string_view cell = table_->cell(column);
    if (find_unit(cell) == nullptr) continue;
    if (first.empty()) first = cell;
    if (find_unit(cell) == find_unit(first)) continue;
    table_->fail(fmt::format("{} is {} here, but {} above; convert the rows to one",
                             header_.title(column), quote(cell), quote(first)));
  }
  table_->go_before(first_row_);
  return first;
}

void NamedTable::note_rows_above() {
  const char* const top = header_at_ != nullptr ? header_at_ : first_row_;
  leave_titles_and_comments(*table_, top, leftovers_);
  for (table_->rewind(); table_->next() && table_->where() < top;) {
    if (table_->count_numbers() < 2 || *table_->where() == '#') continue;
    notices_.push_back(fmt::format("{} has numbers, but is skipped as a title", table_->place()));
  }
  table_->go_to(top);
}

bool NamedTable::next() {
  if (!table_->next()) return false;
  if (rows_ > 0 && only_notes_remain()) return false;
  require_one_table();
  if (table_->width() > header_.width() || table_->written_width() < header_.width())
    require_cells();
  if (table_->width() > header_.width()) leave_stray_cells();
  // Each empty cell takes 16 bytes in a reader that keeps the rows.
  constexpr int kVeryWide = 256;
  constexpr std::int64_t kMostBlanks = 10'000'000;
  if (table_->width() > kVeryWide &&
      (blanks_ += table_->width() - table_->count_filled()) > kMostBlanks)
    table_->fail(fmt::format(
        "the table has {} columns, most of them empty; delete those that are not needed",
        table_->width()));
  ++rows_;
  return true;
}

void NamedTable::leave_stray_cells() {
  leave_row(*table_, leftovers_, header_.width());
  const auto stray = std::span(table_->cells()).subspan(header_.width());
  if (std::ranges::count_if(stray, is_value) < 2 || std::exchange(met_stray_numbers_, true)) return;
  notices_.push_back(
      fmt::format("numbers beside the table are skipped, as on {}", table_->place()));
}

// A second table shows by its header, perhaps below a title: different names where the first row
// has values, or names that are known.
void NamedTable::require_one_table() {
  Table& table = *table_;
  for (int column = 0; rows_ == 0 && column < table.width(); ++column) {
    if (is_value(table.cell(column))) valued_.push_back(column);
  }
  const auto has_values = [&] {
    return std::ranges::any_of(valued_, [&](int column) { return is_value(table.cell(column)); });
  };
  if (valued_.empty() || has_values()) return;
  const char* const current = table.where();
  const char* names_at = nullptr;
  constexpr int kMostHeaderRows = 4;
  bool more = true;
  for (int row = 0; more && row < kMostHeaderRows && table.count_numbers() == 0;
       ++row, more = table.next()) {
    std::unordered_set<std::string_view> names;
    for (const int column : valued_) {
      if (!is_placeholder(table.cell(column)) && table.type(column) == CellType::kText)
        names.insert(table.cell(column));
    }
    const bool named =
        names.size() > 1 || (names.size() == 1 && heads_instance(Header(table.cells()), {}));
    if (named && names_at == nullptr) names_at = table.where();
  }
  if (more && names_at != nullptr && std::ranges::any_of(table.cells(), is_value)) {
    table.source().fail(
        names_at,
        "a second table starts here; join the two under one header, with a column 'type' "
        "that marks the roots, or move it to another sheet or file");
  }
  table.go_to(current);
}

// A row of one cell could be a site without coordinates, unless it is a sentence.
bool NamedTable::only_notes_remain() {
  const auto is_note = [this] {
    const std::string_view text = table_->cell(table_->first_filled());
    return table_->count_filled() == 1 && table_->count_numbers() == 0 && !is_wkt_point(text) &&
           (contains(text, ": ") || (std::ranges::count(text, ' ') > 1 && !is_digit(text.back())));
  };
  if (!is_note()) return false;
  const char* const first = table_->where();
  while (table_->next()) {
    if (is_note()) continue;
    table_->go_to(first);
    return false;
  }
  for (table_->go_before(first); table_->next();) leave_row(*table_, leftovers_);
  notices_.push_back(
      fmt::format("the text from {} on is skipped as a note", table_->source().place_of(first)));
  return true;
}

char NamedTable::content_of(int column) {
  if (contents_.empty()) {
    const char* const current = table_->where();
    contents_.resize(header_.width());
    for (table_->go_before(first_row_); table_->next();) {
      if (table_->width() > header_.width() || table_->written_width() < header_.width()) continue;
      for (int at = 0; at < table_->width(); ++at) {
        if (!table_->cell(at).empty())
          contents_[at] |= is_value(table_->cell(at)) ? kNumbers : kText;
      }
    }
    table_->go_to(current);
  }
  return contents_[column];
}

// A row may lack a remark at its end. If it lacks a number, any of its numbers may be the one,
// unless all that it has are needed and it could be the root's, which has no use for the rest.
bool NamedTable::may_be_short() {
  const int present = table_->written_width();
  const char lacking = content_of(present);
  if (lacking == kText || (lacking == 0 && header_at_ != nullptr && header_.name(present).empty()))
    return true;
  int others = 0;
  for (int column = 0; column < present; ++column) {
    const bool text = !is_value(table_->cell(column)) && content_of(column) == kText;
    others += header_[column].is_needed() || (text && column > 0) ? 0 : 1;
  }
  const bool labelled = !header_.names_edges();
  const bool expected = rows_ == 0 || lacking == 0 || header_[present].fits(Role::kDemand) ||
                        header_[present].fits(Role::kCost);
  return others <= (labelled ? 1 : 0) && expected;
}

void NamedTable::require_cells() {
  if (table_->typed() || table_->is_total()) return;
  const int width = header_.width();
  const std::vector<std::string_view>& cells = table_->cells();
  if (table_->width() > width) {
    // A remark may follow without a name, but a value there is a sign of a shift.
    const bool remark = std::none_of(cells.begin() + width, cells.end(), [](std::string_view cell) {
      return is_value(cell) || (cell.size() == 1 && parse_hemisphere(cell) != 0);
    });
    const bool apart = table_->delimiter() != ' ' && cells[width].empty();
    if (apart ||
        (remark && width > 0 && !(is_value(cells[width - 1]) && content_of(width - 1) == kText)))
      return;
  } else if (may_be_short()) {
    return;
  }
  const bool spaces = table_->delimiter() == ' ' || regrouped_;
  table_->fail(
      fmt::format("the row has {} cells, but {} {}; {}",
                  table_->width() > width ? table_->width() : table_->written_width(),
                  header_at_ != nullptr ? "the header has" : "the first has", width,
                  spaces ? "part the columns by commas, or line them up with two spaces or more"
                  : table_->width() > width ? "a cell that holds the delimiter needs quotes"
                                            : "an empty cell needs its delimiter too"));
}

void NamedTable::hand_over(RawInstance& raw) {
  raw.notices.insert(raw.notices.end(), notices_.begin(), notices_.end());
  raw.leftovers.insert(raw.leftovers.end(), leftovers_.begin(), leftovers_.end());
  if (regrouped_) raw.texts.push_back(regrouped_);
}

// Table::number refuses a broken cell where a number is due. Any text will do for a label or a
// type, so there it would pass.
void NamedTable::require_values(const std::vector<int>& used) {
  const auto is_broken = [](const Grid::Cell& cell) { return cell.type >= CellType::kError; };
  if (!table_->typed() || std::ranges::none_of(table_->source().grid()->cells, is_broken)) return;
  for (table_->go_before(first_row_); table_->next() && !table_->is_total();) {
    for (int column = 0; column < table_->width(); ++column) {
      if (table_->type(column) < CellType::kError) continue;
      const ColumnName& name = header_[column];
      const bool marks =
          std::min(name.rank(Role::kType), name.rank(Role::kActive)) < kPartOfName * kRanksPerFit;
      const bool amount = name.fits(Role::kCost) || name.fits(Role::kMaxLoad) ||
                          name.fits(Role::kMaxFeeders) || name.fits(Role::kOpeningCost);
      if (contains(used, column) ? !amount
                                 : marks && table_->type(column) == CellType::kUncalculated)
        table_->refuse(column, "the cell");
    }
  }
}

// Of each column the first different texts, and far fewer numbers, which hold no words.
std::vector<Leftover> NamedTable::leftovers(const std::vector<int>& columns) {
  constexpr std::size_t kMostNumbers = 100;
  const std::size_t most_texts =
      std::max<std::size_t>(kMostNumbers, 100'000 / (columns.size() + 1));
  std::vector<Leftover> found;
  found.reserve(columns.size());
  for (const int column : columns) {
    found.push_back({(header_.name(column).empty() ? "" : "the column ") + header_.title(column),
                     header_.name(column),
                     {},
                     true});
  }
  std::vector<std::unordered_set<std::string_view>> seen(columns.size());
  for (table_->go_before(first_row_); !columns.empty() && table_->next();) {
    for (std::size_t i = 0; i < columns.size() && columns[i] < table_->width(); ++i) {
      const std::string_view cell = table_->cell(columns[i]);
      const bool room =
          seen[i].size() < kMostNumbers || (seen[i].size() < most_texts && !parse_decimal(cell));
      if (!cell.empty() && room && seen[i].insert(cell).second) found[i].values.emplace_back(cell);
    }
  }
  return found;
}

Heading NamedTable::heading(int column) {
  const Unit* unit = load_unit_in(header_.name(column));
  if (unit == nullptr) unit = find_unit(only_unit_in(column + 1));
  return {header_.title(column), unit, &table_->source(), header_at_};
}

bool NamedTable::account_for(const std::vector<int>& used, RawInstance& raw) {
  require_values(used);
  note_assumptions(*table_, raw);
  const bool nameless = header_.is_nameless();
  std::vector<int> unused;
  std::vector<std::string> names;
  for (int column = 0; column < header_.width(); ++column) {
    if (contains(used, column)) continue;
    only_unit_in(column);
    unused.push_back(column);
    if (nameless || !header_.name(column).empty())
      names.push_back(nameless ? std::to_string(column + 1) : header_.name(column));
  }
  for (Leftover& column : leftovers(unused)) {
    if (!column.values.empty()) raw.leftovers.push_back(std::move(column));
  }
  if (!names.empty()) raw.notices.push_back("columns that are not used: " + quote_all(names));
  return !names.empty();
}

void NamedTable::ask(std::string_view cause, std::string_view choices) const {
  table_->source().fail(
      header_at_, fmt::format("{}; the columns are {}; name them, or give their numbers, with {}",
                              cause, header_.list(), mention("columns", choices)));
}

}  // namespace cmst::io
