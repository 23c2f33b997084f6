#include "io/read/tables/header_search.hpp"

#include <algorithm>

#include "io/text/aligned_text.hpp"
#include "io/text/angle.hpp"
#include "io/text/text.hpp"

namespace cmst::io {

namespace {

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
    table.go_to(above);
    return table.take_header();
  }
  if (table.next() && values != nullptr) {
    table.go_before(values);
    if (table.next() && table.next()) width = std::max(width, table.width());
    table.go_before(values);
  }
  return Header(std::vector<std::string_view>(width));
}

}  // namespace

bool is_value(std::string_view cell) { return looks_like_quantity(cell) || is_wkt_point(cell); }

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

bool heads_instance(Header header, const ColumnChoices& choices) {
  return kind_under(std::move(header), choices) != TableKind::kUnnamed;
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

Header locate_header(Table& table, const ColumnChoices& choices, RowTest test,
                     const char*& header_at) {
  if (!needs_no_names(choices)) {
    std::optional<Header> header = table.find_header([&](const Header& row) {
      return test == heads_instance ? kind_of_row(table, row, choices) != TableKind::kUnnamed
                                    : test(row, choices);
    });
    header_at = table.where();
    if (header) return *std::move(header);
  }
  return header_above_values(table, choices, header_at);
}

}  // namespace cmst::io
