#include "io/read/tables/named_table.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/read/tables/table_readers.hpp"
#include "io/text/aligned_text.hpp"
#include "io/text/angle.hpp"
#include "io/text/spelled_number.hpp"
#include "io/text/text.hpp"

namespace cmst::io {
namespace {

constexpr std::string_view kAnyChoices =
    "x=NAME,y=NAME or lat=NAME,lon=NAME for sites, or from=NAME,to=NAME,cost=NAME for edges";

bool is_value(std::string_view cell) { return looks_like_quantity(cell) || is_wkt_point(cell); }

TableKind kind_of(const Header& header) {
  if (header.fit_for_sites() == kChosen) return TableKind::kSites;
  const Fit ends = header.fit(Role::kFrom, Role::kTo);
  const bool priced = header.has(Role::kCost) && (ends <= header.fit_for_sites());
  if (header.names_edges() && (ends == kChosen || priced || !header.names_sites())) {
    return TableKind::kEdges;
  }
  return header.names_sites() ? TableKind::kSites : TableKind::kUnnamed;
}

TableKind kind_under(Header header, const ColumnChoices& choices) {
  return header.choose(choices) == nullptr ? kind_of(header) : TableKind::kUnnamed;
}

bool is_laid_out(const Table& table) {
  return table.delimiter() == ' ' || table.delimiter() == '\t';
}

// Whether the choices settle the table by numbers alone, so that any row would pass for its header.
bool needs_no_names(const ColumnChoices& choices) {
  const auto numbered = [&choices](Role role) {
    return choices.contains(role) && parse_count(choices.at(role));
  };
  return (numbered(Role::kX) && numbered(Role::kY)) ||
         (numbered(Role::kFrom) && numbered(Role::kTo)) ||
         (numbered(Role::kLatitude) && numbered(Role::kLongitude));
}

// Points in well-known text need no name.
bool precedes_points(const Table& table) {
  const std::string_view rest(table.ahead(), table.source().text().end());
  constexpr std::size_t kWithin = 4096;
  if (lower(rest.substr(0, kWithin)).find("point") == std::string::npos) return false;
  Table below(table.source());
  below.go_before(table.ahead());
  return std::ranges::none_of(table.cells(), is_wkt_point) && below.next() &&
         std::ranges::any_of(below.cells(), is_wkt_point);
}

TableKind kind_of_row(const Table& table, const Header& row, const ColumnChoices& choices) {
  TableKind kind = kind_under(row, choices);
  if (kind == TableKind::kUnnamed && table.delimiter() == ' ') {
    for (const Header& grouping : header_groupings(table.source(), table.where())) {
      kind = std::max(kind, kind_under(grouping, choices));
    }
  }
  return kind == TableKind::kUnnamed && precedes_points(table) ? TableKind::kSites : kind;
}

// The row above the first that has values, unless that is a title; else as many nameless columns.
Header header_above_values(Table& table, const ColumnChoices& choices, const char*& header_at) {
  const auto has_values = [&] {
    bool chosen = false;
    for (const Role role : {Role::kX, Role::kY, Role::kLatitude, Role::kLongitude, Role::kCost}) {
      const auto number = choices.contains(role) ? parse_count(choices.at(role)) : std::nullopt;
      if (!number || *number < 1 || *number > kMaxVertices) continue;
      chosen = true;
      if (is_value(table.cell(static_cast<int>(*number) - 1))) return true;
    }
    return !chosen && table.width() > 1 && std::ranges::any_of(table.cells(), is_value);
  };
  // A data frame without names writes their numbers.
  const auto counts_columns = [&] {
    const int first = table.first_filled();
    for (int column = first; column < table.width(); ++column) {
      if (table.cell(column) != std::to_string(column - first)) return false;
    }
    // Otherwise it may be a site at (0, 1), or an edge.
    const std::string_view below(table.ahead(), table.source().text().end());
    const bool out_of_scale = below.substr(0, below.find('\n')).size() > 4 * table.cells().size();
    return table.width() > 1 &&
           (first > 0 || (!choices.contains(Role::kCost) && (table.width() > 2 || out_of_scale)));
  };
  const char* above = nullptr;
  int width = 0;
  const char* values = nullptr;
  for (int row = 0; values == nullptr && !table.is_past_opening(row) && table.next(); ++row) {
    if (row == 0 && counts_columns()) {
      header_at = table.where();
      return Header(std::vector<std::string_view>(table.width()));
    }
    width = std::max(width, table.width());
    if (has_values()) {
      values = table.where();
      width = table.width();
    } else if (above == nullptr || !std::ranges::all_of(table.cells(), is_unit)) {
      above = table.count_filled() > 1 && table.count_numbers() == 0 ? table.where() : nullptr;
    }
  }
  table.rewind();
  if (values == nullptr && table.next()) above = table.where();
  header_at = above;
  if (above != nullptr) {
    table.go_before(above);
    table.next();
    return table.take_header();
  }
  if (table.next() && values != nullptr) {
    table.go_before(values);
    if (table.next() && table.next()) width = std::max(width, table.width());
    table.go_before(values);
  }
  return Header(std::vector<std::string_view>(width));
}

Header locate_header(Table& table, const ColumnChoices& choices, NamedTable::Test test,
                     const char*& header_at) {
  if (!needs_no_names(choices)) {
    std::optional<Header> header = table.find_header([&](const Header& row) {
      return test == NamedTable::heads_instance
                 ? kind_of_row(table, row, choices) != TableKind::kUnnamed
                 : test(row, choices);
    });
    header_at = table.where();
    if (header) return *std::move(header);
  }
  return header_above_values(table, choices, header_at);
}

// Tabs may be there to line the cells up, several in a row. Then the rows differ in width, but not
// in what they hold.
bool pads_with_tabs(const Source& source, const char* header_at) {
  Table table(source);
  table.go_before(header_at);
  table.next();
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

bool is_wkt_point(std::string_view cell) {
  if (!cell.ends_with(')')) return false;
  const std::string start = lower(cell.substr(0, cell.find('(')));
  const std::string_view kind = trim(std::string_view(start).substr(start.find(';') + 1));
  return kind.starts_with("point") || kind.starts_with("multipoint")
             ? is_among(trim(kind.substr(kind.find('t', 4) + 1)), "z m zm") ||
                   kind.ends_with("point")
             : false;
}

ColumnChoices choices_for_instance(const ReadOptions& options) {
  ColumnChoices choices = parse_column_choices(options.columns);
  if (!options.demands.empty()) choices[Role::kDemand] = "none";
  return choices;
}

TableKind kind_of_table(const Source& source, const ReadOptions& options) {
  const ColumnChoices choices = choices_for_instance(options);
  const auto names = [&choices](Role role) {
    return choices.contains(role) && choices.at(role) != "none";
  };
  if (names(Role::kFrom) || names(Role::kTo)) return TableKind::kEdges;
  if (names(Role::kX) || names(Role::kY) || names(Role::kLatitude) || names(Role::kLongitude)) {
    return TableKind::kSites;
  }
  Table table(source, options.decimal_mark);
  std::map<const char*, TableKind> kinds;
  const bool found = table
                         .find_header([&](const Header& row) {
                           TableKind& kind = kinds[table.where()] =
                               kind_of_row(table, row, choices);
                           // A choice that names no column is for the reader to refuse.
                           if (kind == TableKind::kUnnamed && !choices.empty())
                             kind = kind_of_row(table, row, {});
                           return kind != TableKind::kUnnamed;
                         })
                         .has_value();
  return found ? kinds[table.where()] : TableKind::kUnnamed;
}

bool NamedTable::heads_instance(Header header, const ColumnChoices& choices) {
  return kind_under(std::move(header), choices) != TableKind::kUnnamed;
}

NamedTable::NamedTable(const Source& source, const ReadOptions& options,
                       const ColumnChoices& choices, Test test)
    : table_(std::make_unique<Table>(source, options.decimal_mark)) {
  header_ = locate_header(*table_, choices, test, header_at_);
  first_row_ = table_->ahead();
  note_rows_above();
  if (header_at_ != nullptr && is_laid_out(*table_)) regroup(options, choices, test);
  if (header_at_ != nullptr) name_row_names();
  if (table_->typed()) widen_header();
  if (const auto* const lost = header_.choose(choices)) {
    throw Misfit(table_->source(), header_at_,
                 fmt::format("--columns {}={} names no column; the columns are {}",
                             kRoleNames[static_cast<int>(lost->first)], printable(lost->second),
                             header_.list()));
  }
  // Errors about columns name the header's line.
  table_->go_before(header_at_ != nullptr ? header_at_ : first_row_);
  table_->next();
  table_->go_before(first_row_);
}

NamedTable::NamedTable(const Source& source, const ReadOptions& options, const char* first_row,
                       Header header)
    : table_(std::make_unique<Table>(source, options.decimal_mark)),
      header_(std::move(header)),
      first_row_(first_row) {
  table_->go_before(first_row);
}

void NamedTable::regroup(const ReadOptions& options, const ColumnChoices& choices, Test test) {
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
    const auto roles = {Role::kX, Role::kY, Role::kLatitude, Role::kLongitude};
    return std::ranges::any_of(roles, [&](Role role) { return header_[column].fits(role); }) &&
           !is_value(table_->cell(column)) && !parse_angle(table_->cell(column));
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

void NamedTable::require_one_unit(const std::vector<int>& used) {
  for (int column = 0; column < header_.width(); ++column) {
    const ColumnName& name = header_[column];
    const bool system = name.has_word("epsg crs srid");
    if ((!system && !name.has_word("unit units uom einheit")) ||
        std::ranges::count(used, column) > 0)
      continue;
    std::string_view first;
    for (table_->go_before(first_row_); table_->next();) {
      const std::string_view cell = table_->cell(column);
      if (system ? cell.empty() : !is_among(lower(cell), "m km ft mi")) continue;
      if (first.empty()) first = cell;
      if (lower(cell) == lower(first)) continue;
      table_->fail(fmt::format("{} is {} here, but {} above; convert the rows to one",
                               header_.title(column), quote(cell), quote(first)));
    }
  }
  table_->go_before(first_row_);
}

void NamedTable::note_rows_above() {
  const char* const top = header_at_ != nullptr ? header_at_ : first_row_;
  for (table_->rewind(); table_->next() && table_->where() < top;) {
    if (table_->count_numbers() < 2 || *table_->where() == '#') continue;
    notices_.push_back(fmt::format("{} has numbers, but is skipped as a title",
                                   table_->source().place_of(table_->where())));
  }
  table_->go_before(top);
  table_->next();
}

bool NamedTable::next() {
  if (!table_->next()) return false;
  if (rows_ > 0 && only_notes_remain()) return false;
  if (table_->width() > header_.width() || table_->written_width() < header_.width())
    require_cells();
  ++rows_;
  return true;
}

// A row of one cell could be a site without coordinates, unless it is a sentence.
bool NamedTable::only_notes_remain() {
  const auto is_note = [this] {
    const std::string_view text = table_->cell(table_->first_filled());
    return table_->count_filled() == 1 && table_->count_numbers() == 0 &&
           (text.find(": ") != std::string_view::npos || std::ranges::count(text, ' ') > 2);
  };
  if (!is_note()) return false;
  const char* const first = table_->where();
  while (table_->next()) {
    if (is_note()) continue;
    table_->go_before(first);
    table_->next();
    return false;
  }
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
    table_->go_before(current);
    table_->next();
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
    const auto needed = [&](Role role) { return header_[column].fits(role); };
    const auto roles = {Role::kX,      Role::kY,    Role::kLatitude, Role::kLongitude,
                        Role::kDemand, Role::kFrom, Role::kTo,       Role::kCost};
    const bool text = !is_value(table_->cell(column)) && content_of(column) == kText;
    others += std::ranges::any_of(roles, needed) || (text && column > 0) ? 0 : 1;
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
  if (regrouped_) raw.texts.push_back(regrouped_);
}

void NamedTable::ask(std::string_view cause, std::string_view choices) const {
  table_->source().fail(
      header_at_,
      fmt::format("{}; the columns are {}; name them, or give their numbers, with --columns {}",
                  cause, header_.list(), choices));
}

void explain_misfit(const Source& source, const ReadOptions& options) {
  NamedTable named(source, options, choices_for_instance(options));
  const Header& header = named.header();
  Table& table = named.table();
  const bool has_values =
      table.next() && std::ranges::any_of(table.cells(), [](std::string_view cell) {
        return is_value(cell) || (!cell.empty() && is_digit(cell[0]));
      });
  if (header.width() < 2 || !has_values) {
    std::string_view text = trim(source.text());
    const bool yaml =
        take_word(text).ends_with(':') || source.text().find(":\n ") != std::string_view::npos;
    source.fail(yaml ? "this is in none of the known formats; YAML must be a windIO wind farm, "
                       "with the key layouts"
                     : "this is in none of the known formats: it has neither their keywords nor a "
                       "table with numbers");
  }
  if (header.is_nameless()) {
    table.fail(
        fmt::format("this table of {} columns has no header, and is neither a matrix nor plainly a "
                    "list of edges; sites need the "
                    "header label,x,y or label,lat,lon, and edges from,to,cost; or give those "
                    "roles and any demand the columns' numbers, "
                    "as in --columns label=N,lat=N,lon=N",
                    header.width()));
  }
  constexpr std::pair<Role, Role> kPairs[] = {
      {Role::kX, Role::kY}, {Role::kLatitude, Role::kLongitude}, {Role::kFrom, Role::kTo}};
  for (auto [one, other] : kPairs) {
    if (header.fit(other) < header.fit(one)) std::swap(one, other);
    if (header.fit(one) > kUsualName || header.name(header.fitting(one)[0]).size() < 3) continue;
    const std::string_view lacking = kRoleNames[static_cast<int>(other)];
    named.ask(fmt::format("{} is {}, but no column is {}", header.title(header.fitting(one)[0]),
                          kRoleNames[static_cast<int>(one)], lacking),
              fmt::format("{}=NAME", lacking));
  }
  named.ask("no columns are known as coordinates or as the ends of edges", kAnyChoices);
}

}  // namespace cmst::io
