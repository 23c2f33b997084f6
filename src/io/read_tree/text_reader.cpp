// A tree in a table: edges with or without a header, or else bare rows.

#include <algorithm>

#include "io/read_tree/drawing.hpp"
#include "io/read_tree/tree_readers.hpp"
#include "io/text/labels.hpp"
#include "io/text/table.hpp"
#include "io/text/text.hpp"
#include "model/errors.hpp"

namespace cmst::io {
namespace {

// The points of a LINESTRING in well-known text, or of a MULTILINESTRING's parts in turn.
bool parse_linestring(std::string_view text, std::vector<Point>& route) {
  text.remove_prefix(std::min(text.find('('), text.size()));
  while (!text.empty()) {
    std::string point(take_until(text, ','));
    std::erase_if(point, [](char c) { return c == '(' || c == ')'; });
    std::string_view numbers = point;
    const std::optional<Decimal> x = parse_decimal(take_word(numbers));
    const std::optional<Decimal> y = parse_decimal(take_word(numbers));
    if (!x || !y) return false;
    route.push_back({x->value(), y->value()});
  }
  return true;
}

// Without a header the ends are the first two cells, and opening rows that name no vertex are
// titles.
std::vector<StatedEdge> read_edge_rows(Table& table, const std::optional<Header>& header,
                                       const Dataset& dataset, const LabelIndex& index) {
  const auto names_vertex = [&](int column) { return index.find(table.cell(column)) != kNoVertex; };
  const int from = header ? header->column(Role::kFrom, table) : 0;
  const int to_column = header ? header->column(Role::kTo, table) : kNoColumn;
  const EdgeColumns columns(header.value_or(Header({})), dataset);
  std::vector<StatedEdge> edges;
  while (edges.size() < kMostStatedEdges && table.next()) {
    const bool arrow = is_among(table.cell(1), "-> -- -") && table.width() > 2;
    const int to = header ? to_column : arrow ? 2 : 1;
    const bool title = table.width() < 2 ||
                       (!names_vertex(from) && !is_count(table.cell(from)) && !names_vertex(to));
    if (!header && edges.empty() && title) continue;
    StatedEdge& edge = edges.emplace_back(StatedEdge{std::string(table.label(from, "the label")),
                                                     std::string(table.label(to, "the label"))});
    columns.complete(edge, table.cells());
  }
  return edges;
}

// The vertices on a line, without a caption such as "Route #1:", and without brackets and quotes.
std::vector<std::string> vertices_on(std::string_view line, const LabelIndex& index,
                                     std::size_t most) {
  const auto is_label = [&](std::string_view text) { return index.find(trim(text)) != kNoVertex; };
  if (is_label(line)) return {std::string(trim(line))};
  const std::size_t colon = line.find(':');
  if (colon != std::string_view::npos && (colon + 1 == line.size() || is_space(line[colon + 1])))
    line.remove_prefix(colon + 1);
  const char* const delimiters =
      line.find_first_of(",;\t|") == std::string_view::npos ? " " : ",;\t|";
  std::vector<std::string> cells;
  while (!line.empty() && cells.size() < most) {
    std::string_view cell = line.substr(0, line.find_first_of(delimiters));
    line.remove_prefix(std::min(cell.size() + 1, line.size()));
    if (!is_label(cell)) {
      take_while(cell, " [({\"'");
      cell = cell.substr(0, cell.find_last_not_of(" ])}\"'") + 1);
    }
    if (cell = trim(cell); !cell.empty() && cell != "->") cells.emplace_back(cell);
  }
  return cells;
}

// A row is a line, or a list that Python has printed. Titles, comments and totals are left out.
BareRows split_rows(std::string_view text, const Dataset& dataset, const LabelIndex& index) {
  const auto is_word = [&](std::string_view cell) {
    return index.find(cell) == kNoVertex && !parse_decimal(cell) && !is_no_parent(cell);
  };
  const char row_end = trim(text).starts_with('[') ? ']' : '\n';
  BareRows rows;
  for (std::size_t cells = 0; !text.empty();) {
    std::string line(take_until(text, row_end));
    std::ranges::replace(line, '\n', ' ');
    std::string_view rest = line;
    const std::string first = lower(take_word(rest));
    if ((first.starts_with('#') || first.starts_with("cost") || is_total_word(first)) &&
        is_word(first.substr(0, first.find_first_of(",;|"))))
      continue;
    std::vector<std::string> row = vertices_on(line, index, 4 * dataset.labels.size());
    if (row.empty() || (rows.empty() && std::ranges::all_of(row, is_word))) continue;
    if ((cells += row.size()) > 2 * kMostStatedEdges) return {};
    rows.push_back(std::move(row));
  }
  return rows;
}

}  // namespace

EdgeColumns::EdgeColumns(const Header& header, const Dataset& dataset) : dataset_(&dataset) {
  for (int column = 0; column < header.width(); ++column) {
    const ColumnName& name = header[column];
    if (name.has_word("length cost price load capacity id no nr number route")) continue;
    if (name.has_word("cable cabletype conductor kabel kabeltyp")) {
      sure_.push_back(column);
    } else if (name.has_word("type typ size section")) {
      possible_.push_back(column);
    }
  }
  possible_.insert(possible_.begin(), sure_.begin(), sure_.end());
}

void EdgeColumns::complete(StatedEdge& edge, const std::vector<std::string_view>& cells) const {
  const auto cell = [&](int column) { return column < std::ssize(cells) ? cells[column] : ""; };
  const auto known = std::ranges::find_if(
      possible_, [&](int column) { return cable_named(*dataset_, cell(column), 0) != nullptr; });
  if (known != possible_.end() || !sure_.empty())
    edge.cable = cell(known != possible_.end() ? *known : sure_[0]);
  const auto drawn = std::ranges::find_if(cells, [](std::string_view text) {
    const std::string start = lower(text.substr(0, text.find('(')));
    return start.size() < text.size() && contains(start, "linestring");
  });
  edge.broken_route = drawn != cells.end() && !parse_linestring(*drawn, edge.route);
}

StatedTree read_text_tree(const Source& source, const Dataset& dataset, const std::string& format) {
  const LabelIndex index(dataset.labels);
  Table table(source);
  std::optional<Header> header =
      table.find_header([](const Header& row) { return row.names_edges(); });
  // Vertices may be called U and V; "parent" and "child" are our own header whatever they are
  // called.
  if (header && index.find(table.cell(0)) != kNoVertex && index.find(table.cell(1)) != kNoVertex &&
      table.cell(2) != "cost") {
    header.reset();
    table.rewind();
  }
  StatedTree stated{.edges = {}, .defused = true};
  std::optional<InputError> fault;
  try {
    stated.edges = read_edge_rows(table, header, dataset, index);
  } catch (const InputError& error) {
    fault = error;
  }
  if (!header) {
    const BareRows rows = split_rows(source.text(), dataset, index);
    if (std::optional<StatedTree> other =
            read_bare_rows(source, rows, stated.edges, dataset, format))
      return std::move(*other);
  }
  if (fault) throw InputError(*fault);
  if (!header && stated.edges.empty()) {
    source.fail(
        "this is neither a JSON result nor a list of edges between the instance's vertices, an "
        "array of their parents, or a group of them on each line");
  }
  return stated;
}

}  // namespace cmst::io
