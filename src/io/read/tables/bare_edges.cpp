// Any three columns parse as edges, so the graph that they make has to show that they are.

#include "io/read/tables/bare_edges.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <unordered_map>
#include <utility>

#include "io/read/base/reader.hpp"
#include "io/text/labels.hpp"
#include "io/text/mention.hpp"
#include "io/text/spelled_number.hpp"
#include "io/text/table.hpp"
#include "io/text/text.hpp"

namespace cmst::io {
namespace {

bool is_edge_row(const Table& table) {
  return table.width() == 3 && !table.cell(0).empty() && !table.cell(1).empty() &&
         (looks_like_number(table.cell(2)) || is_placeholder(table.cell(2)));
}

// What the rows from the current one on look like as a graph, up to the first that is no edge.
class Survey {
 public:
  explicit Survey(Table& table) {
    do {
      if (!is_edge_row(table)) break;
      ++rows;
      const int from = enter(table.cell(0), kLeft);
      const int to = enter(table.cell(1), kRight);
      costly_loop |= from == to && parse_decimal(table.cell(2)).value_or(Decimal{}).digits != 0;
      const bool number = looks_like_number(table.cell(1));
      worded |= !number;
      measured |= number && !parse_count(table.cell(1));
      if (group_of(from) != group_of(to)) --groups;
      group_[group_of(from)] = group_of(to);
    } while (table.next() && vertices() <= kMaxVertices);
  }

  std::int64_t vertices() const { return std::ssize(group_); }
  bool fits_within(std::int64_t count) const {
    return numbered ? highest <= count : vertices() <= count;
  }

  std::int64_t rows = 0;
  std::int64_t groups = 0;
  std::int64_t left_labels = 0;
  std::int64_t lowest = std::numeric_limits<std::int64_t>::max();
  std::int64_t highest = 0;
  /// Whether all ends are whole numbers; whether the second column has a word, or a fraction.
  bool numbered = true;
  bool worded = false;
  bool measured = false;
  /// Whether a label stands in both columns.
  bool overlap = false;
  bool costly_loop = false;

 private:
  enum Side : char { kLeft = 1, kRight = 2 };

  int enter(std::string_view label, Side side) {
    const auto [entry, fresh] = index_.try_emplace(appearance_of(label), vertices());
    const int v = entry->second;
    if (fresh) {
      group_.push_back(v);
      sides_.push_back(0);
      ++groups;
      const std::optional<std::int64_t> number = parse_count(label);
      numbered &= number.has_value();
      lowest = std::min(lowest, number.value_or(0));
      highest = std::max(highest, number.value_or(0));
    }
    left_labels += side == kLeft && (sides_[v] & kLeft) == 0 ? 1 : 0;
    overlap |= (sides_[v] |= side) == (kLeft | kRight);
    return v;
  }

  int group_of(int v) {
    while (group_[v] != v) v = group_[v] = group_[group_[v]];
    return v;
  }

  std::unordered_map<std::string, int> index_;
  std::vector<int> group_;
  std::vector<char> sides_;
};

bool holds_counts(const Table& table) { return std::ranges::all_of(table.cells(), is_count); }
std::int64_t count_in(std::string_view cell) { return parse_count(cell).value_or(0); }

// A data frame may call its column of costs 0, as in level_0,level_1,0. Two words that no later row
// has are names: as an edge's ends they would be cut off from all else.
bool names_columns(Table& table) {
  const char* const where = table.where();
  const std::vector<std::string_view> first = table.cells();
  if (first[2] != "0" || looks_like_number(first[0]) || looks_like_number(first[1])) return false;
  const auto recurs = [&](std::string_view cell) { return cell == first[0] || cell == first[1]; };
  int rows = 0;
  bool alone = first[0] != first[1];
  for (; alone && table.next(); ++rows) alone = std::ranges::none_of(table.cells(), recurs);
  table.go_to(where);
  return alone && rows > 1;
}

// Three rows of three with a matrix's diagonal are a matrix, also below numbers as labels.
bool is_small_matrix(Table& table, const char* first_row) {
  std::vector<std::string_view> cells;
  for (table.go_before(first_row); cells.size() <= 12 && table.next();) {
    cells.insert(cells.end(), table.cells().begin(), table.cells().end());
  }
  if (cells.size() == 12 && cells[4] == cells[6] && cells[5] == cells[9])
    cells.erase(cells.begin(), cells.begin() + 3);
  return cells.size() == 9 && cells[0] == cells[4] && cells[4] == cells[8] &&
         (parse_decimal(cells[0]).value_or(Decimal{}).digits == 0 || cells[1] == cells[3]);
}

}  // namespace

BareEdges::BareEdges(const Source& source, const ReadOptions& options) {
  const bool told = options.format == "edges";
  Table table(source, options.decimal_mark);
  const auto misfit = [&] {
    return Misfit(source, table.where(),
                  fmt::format("expected two labels and a cost; other columns need {}",
                              mention("columns", "from=N,to=N,cost=N")));
  };
  std::vector<std::int64_t> counts;
  const char* counts_at = nullptr;
  for (int row = 0;; ++row) {
    if (table.is_past_opening(row) || !table.next()) throw misfit();
    if (*table.where() == '%' || (*table.where() == '#' && !is_edge_row(table))) continue;
    if (row == 0 && is_edge_row(table) && names_columns(table)) {
      notices.push_back(fmt::format("{} is skipped as a header", table.place()));
      continue;
    }
    if (is_edge_row(table)) break;
    if (row == 0 && table.width() == 3 && table.first_filled() == 2) continue;  // pandas' stack().
    if (holds_counts(table) && counts.size() + table.width() <= 2) {
      counts_at = table.where();
      for (const std::string_view cell : table.cells()) counts.push_back(count_in(cell));
    } else if (counts.empty() && table.count_numbers() < 2 &&
               (told || table.width() < 3 || (table.width() > 3 && table.delimiter() == ' '))) {
      notices.push_back(fmt::format("{} is skipped as a title", table.place()));
    } else {
      throw misfit();
    }
  }
  first_row = table.where();
  const std::vector<std::string_view> first = table.cells();
  if (counts.empty() && table.delimiter() == ',' &&
      first == std::vector<std::string_view>{"0", "1", "2"}) {
    notices.emplace_back(
        "the first row is read as an edge; if it is a data frame's header, write from,to,cost "
        "there");
  }
  // A first row of three counts would pass for an edge: vertices, edges and a capacity, or Matrix
  // Market's rows, columns and entries.
  if (counts.empty() && holds_counts(table) && table.next()) {
    const char* const second = table.where();
    const Survey rest(table);
    const bool market = first[0] == first[1] && count_in(first[2]) == rest.rows;
    if (rest.rows > 2 && rest.fits_within(count_in(first[0])) &&
        count_in(first[0]) <= rest.vertices() + 1 &&
        (market || (count_in(first[1]) == rest.rows && rest.rows > count_in(first[0])))) {
      counts = {count_in(first[0]), rest.rows};
      counts_at = std::exchange(first_row, second);
      if (!market)
        notices.push_back(fmt::format("the {} after the counts is skipped; {} sets the capacity",
                                      first[2], mention("capacity")));
    }
  }
  table.go_to(first_row);
  const Survey graph(table);

  const auto counts_edges = [&graph](std::int64_t count) {
    return count == graph.rows || 2 * count == graph.rows;
  };
  if (counts.size() == 2 && !counts_edges(counts[1]) && counts_edges(counts[0]) &&
      counts[1] == graph.vertices())
    std::swap(counts[0], counts[1]);
  // A lone count is of the vertices, or else of the edges.
  if (counts.size() == 1 && counts[0] == graph.rows && counts[0] != graph.vertices())
    counts.clear();
  const bool counted = !counts.empty() && graph.fits_within(counts[0]);
  if (!told) {
    const bool announced = counted && counts.size() == 2 && counts_edges(counts[1]);
    const bool dense = graph.numbered && graph.highest - graph.lowest < 2 * graph.vertices();
    const bool linked =
        graph.groups == 1 ||
        (graph.overlap && (graph.worded || (dense && graph.left_labels < graph.rows)));
    const bool like_numbers = !graph.worded && (graph.measured || graph.costly_loop ||
                                                (!graph.overlap && graph.left_labels > 1));
    if ((!counts.empty() && !counted) || is_small_matrix(table, first_row) ||
        (!announced && (!linked || like_numbers))) {
      table.go_to(first_row);
      throw misfit();
    }
    // Numbered sites have a row each, and a root has no demand.
    const bool like_sites = (graph.rows > 1 && graph.left_labels == graph.rows) ||
                            (first[0] != first[1] && first[2] == "0");
    if (!announced && !graph.worded && like_sites) {
      source.fail(first_row,
                  fmt::format("without a header this reads both as edges and as sites; choose with "
                              "{}, or with {} and the columns' numbers",
                              mention("format", "edges"), mention("columns", "label=N,x=N,y=N")));
    }
  }
  if (counts.empty()) return;
  if (!counted)
    source.fail(
        counts_at,
        fmt::format("the edges have more vertices than the {} that this line counts", counts[0]));
  table.go_before(first_row);
  std::int64_t rows = 0;
  while (table.next()) ++rows;
  if (counts.size() == 2 && !counts_edges(counts[1]) && rows == graph.rows) {
    source.fail(counts_at,
                fmt::format("this line counts {} edges, but {} follow", counts[1], graph.rows));
  }
  if (counts.size() == 2 && counts_edges(counts[1]) && rows > graph.rows) {
    source.fail(counts_at,
                fmt::format("other lines follow the {} edges that this line counts; remove them",
                            graph.rows));
  }
  require_size(source, counts_at, counts[0]);
  if (!graph.numbered) {
    if (graph.vertices() == counts[0] || rows != graph.rows) return;
    source.fail(counts_at, fmt::format("this line counts {} vertices, but the edges name {}",
                                       counts[0], graph.vertices()));
  }
  // A count of the terminals alone leaves out vertex 0.
  first_number = graph.lowest == 0 ? 0 : 1;
  const std::int64_t all = std::max(counts[0], graph.highest - first_number + 1);
  require_size(source, counts_at, all);
  vertices = static_cast<int>(all);
}

}  // namespace cmst::io
