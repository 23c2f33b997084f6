// A table that is a matrix of costs.

#include "io/read/matrix/matrix_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <exception>
#include <unordered_set>

#include "io/read/base/matrix_gaps.hpp"
#include "io/read/matrix/matrix_frame.hpp"
#include "io/read/tables/header_search.hpp"
#include "io/read/tables/python_text.hpp"
#include "io/read/tables/skipped.hpp"
#include "io/read/tables/table_readers.hpp"
#include "io/text/aligned_text.hpp"
#include "io/text/labels.hpp"
#include "io/text/mention.hpp"
#include "io/text/spelled_number.hpp"
#include "io/text/text.hpp"

namespace cmst::io {
namespace {

// The labels of a matrix may happen to be X and Y, but then they run through the alphabet, come
// again down its side, or it is square with one value all along its diagonal.
bool heads_matrix(Table& table, const Header& header) {
  std::vector<std::string> names;
  for (int column = 0; column < header.width(); ++column) {
    if (!header.name(column).empty()) names.push_back(header.name(column));
  }
  const auto out_of_step = [](const std::string& one, const std::string& next) {
    return one.size() != 1 || next.size() != 1 || one[0] + 1 != next[0];
  };
  if (names.size() > 6 && std::ranges::adjacent_find(names, out_of_step) == names.end())
    return true;
  const LabelIndex index(names);
  const int side = header.name(0).empty() ? 1 : 0;
  std::size_t rows = 0;
  bool labelled = true;
  bool has_diagonal = names.size() > 4;
  std::string diagonal;
  for (; (labelled || has_diagonal) && table.next(); ++rows) {
    labelled &= index.find(table.cell(table.first_filled())) != kNoVertex;
    if (rows == 0) diagonal = table.cell(side);
    has_diagonal &= table.cell(side + static_cast<int>(rows)) == diagonal;
  }
  if (rows == names.size()) return labelled || has_diagonal;
  return labelled && rows > 1 && rows + 1 == names.size();
}

Claim claim_matrix(const Source& source, const ReadOptions& options) {
  if (is_nested_list(source)) return Claim::kCertain;
  if (kind_of_table(source, options) == TableKind::kUnnamed) return Claim::kShape;
  Table table(source, options.decimal_mark);
  const std::optional<Header> header =
      table.find_header([](const Header& row) { return row.names_sites() || row.names_edges(); });
  return header && options.columns.empty() && heads_matrix(table, *header) ? Claim::kCertain
                                                                           : Claim::kNone;
}

void add_cost(Table& table, int column, CostList& costs) {
  const std::string_view text = table.cell(column);
  // Small whole numbers need no decimal mark, and come by the million.
  if (!text.empty() && text.size() < 10 && text[0] != '0' && std::ranges::all_of(text, is_digit))
    return costs.add(text);
  const bool worded = text.empty() || !is_digit(text.back());
  if (worded && (costs.is_no_edge(text) || is_placeholder(text))) return costs.add_absent();
  costs.add(table.number(column, "the cost"), table.where());
}

// Whether the diagonal starts with one value, or with zeros but for rounding.
bool has_even_diagonal(Table& table, const Frame& frame) {
  constexpr int kSample = 20;
  std::string_view first;
  bool even = true;
  for (int row = 0; row < std::min(frame.size, kSample) && table.next(); ++row) {
    const std::string_view own = table.cell(frame.columns[row]);
    if (row == 0) first = own;
    even &= own == first || is_placeholder(own) || std::abs(number_or(1, own)) < 1e-3;
  }
  table.go_before(frame.body);
  return even;
}

void read_square(Table& table, const Frame& frame, CostMatrix& matrix) {
  const int first = std::ranges::min(frame.columns);
  table.set_numeric(frame.columns);
  for (int row = 0; row < frame.size && table.next(); ++row) {
    // Only a row that ends at the diagonal can be short without a doubt where its costs belong.
    const int written = table.written_width() - first;
    const bool lacking =
        written < frame.size && written != row && written != row + 1 && !table.typed();
    if (table.width() > frame.width || lacking) {
      table.fail(fmt::format("the row has {} costs, not {}",
                             lacking ? written : table.width() - first, frame.size));
    }
    matrix.rows.push_back(table.where());
    for (int v = 0; v < frame.size; ++v) {
      v == row ? matrix.costs.skip() : add_cost(table, frame.columns[v], matrix.costs);
    }
  }
}

void read_triangle(Table& table, const Frame& frame, CostMatrix& matrix) {
  std::vector<int> numeric;
  for (int column = frame.side + 1; column <= frame.side + 1 + frame.size; ++column)
    numeric.push_back(column);
  table.set_numeric(numeric);
  for (int row = 0; row < frame.size; ++row) {
    const int costs = frame.below ? row : frame.size - 1 - row;
    // Without the diagonal, the vertex with no costs may have no row.
    const bool has_row = costs > 0 || frame.diagonal || !frame.below;
    const bool read = has_row ? table.next() : false;
    if (!has_row && table.next() && table.count_filled() > (frame.side == kNoColumn ? 0 : 1))
      table.go_before(frame.body);
    matrix.rows.push_back(read ? table.where() : frame.body);
    const int end = table.width() - (frame.below && frame.diagonal ? 1 : 0);
    if (!frame.below) matrix.costs.skip();
    for (int column = end - costs; column < end; ++column) add_cost(table, column, matrix.costs);
    if (frame.below) matrix.costs.skip();
  }
}

Frame find_frame(const Outline& outline, const ReadOptions& options) {
  if (std::optional<Frame> triangle = find_triangle(outline, options)) return *std::move(triangle);
  try {
    Frame square = find_square(outline, options);
    // Words above a square without labels may belong to labels on its right.
    const bool worded = square.labels.empty() && is_label_text(outline.rows[0].first);
    return worded ? find_by_labels(outline).value_or(square) : square;
  } catch (const InputError&) {
    if (std::optional<Frame> inner = find_by_labels(outline)) return *std::move(inner);
    throw;
  }
}

void read_other_columns(Table& table, const Frame& frame, RawInstance& raw) {
  if (!frame.unused.empty())
    raw.notices.push_back("columns that are not used: " + quote_all(frame.unused));
  if (frame.unused.empty() && frame.demands == kNoColumn) return;
  Leftover remarks = {"a column beside the matrix", "", {}};
  table.go_before(frame.body);
  for (int row = 0; row < frame.size && table.next(); ++row) {
    if (frame.demands != kNoColumn) raw.demands.push_back(read_demand(table, frame.demands));
    for (int column = 0; column < table.width(); ++column) {
      if (column != frame.side && is_label_text(table.cell(column)))
        remarks.values.emplace_back(table.cell(column));
    }
  }
  raw.leftovers.push_back(std::move(remarks));
  if (frame.demands == kNoColumn) return;
  raw.name_column("demand", quote(frame.demands_name));
  raw.demand_heading = {quote(frame.demands_name), load_unit_in(frame.demands_name)};
}

RawInstance read_cells(const Source& source, const ReadOptions& options) {
  Table table(source, options.decimal_mark);
  const Outline outline(table);
  Frame frame = find_frame(outline, options);
  require_matrix_size(source, nullptr, frame.size);
  RawInstance raw;
  raw.notices = std::move(frame.notices);
  raw.guesses = std::move(frame.guesses);
  raw.root_reason = "the first row";
  raw.root_is_guess = true;
  raw.columns = frame.labels.empty() ? "no labels" : "labelled";
  raw.labels = std::move(frame.labels);
  if (raw.labels.empty()) raw.number_vertices(frame.size);
  if (std::unordered_set<std::string_view>(raw.labels.begin(), raw.labels.end()).size() <
      raw.labels.size()) {
    source.fail(frame.body, "the triangle has a duplicate label");
  }
  const ColumnChoices choices = parse_column_choices(options.columns);
  if (choices.size() > choices.count(Role::kLabel) && options.demands.empty()) {
    raw.notices.push_back(mention("columns") + " has no effect on a matrix, but for label");
  }

  CostMatrix matrix{CostList(source, options), {}, false, frame.below, frame.above, true};
  matrix.costs.reserve(static_cast<std::size_t>(frame.size) * frame.size);
  table.go_before(frame.body);
  if (frame.below && frame.above) {
    const bool told =
        options.format == "matrix" || options.symmetrize != ReadOptions::Symmetrize::kRefuse;
    const bool doubtful = frame.unproven && !told && !has_even_diagonal(table, frame);
    try {
      read_square(table, frame, matrix);
      matrix.costs.settle(frame.size);
    } catch (const InputError& error) {
      if (!doubtful) throw;
      throw Misfit(source, nullptr, error.what());
    }
    // Three rows of three may be symmetric by chance.
    if (doubtful && (frame.size == 3 || !is_mostly_symmetric(matrix, frame.size))) {
      throw Misfit(source, frame.body,
                   "this square has neither the diagonal nor the symmetry of a matrix of costs");
    }
  } else {
    read_triangle(table, frame, matrix);
  }
  while (table.next()) leave_row(table, raw.leftovers);
  read_other_columns(table, frame, raw);
  note_assumptions(table, raw);
  leave_titles_and_comments(table, frame.top, raw.leftovers);
  raw.costs = std::move(matrix);
  return raw;
}

RawInstance read_matrix(const Source& source, const ReadOptions& options) {
  const auto read_made = [&options](const std::shared_ptr<const Source>& rows) {
    RawInstance raw = read_cells(*rows, options);
    raw.texts.push_back(rows);
    return raw;
  };
  if (is_nested_list(source)) return read_made(rows_of_nested_list(source));
  try {
    return read_cells(source, options);
  } catch (const InputError&) {
    // A printed matrix may have labels of several words, and is small.
    constexpr std::size_t kLargestPrinted = 1 << 20;
    if (source.text().size() > kLargestPrinted || Table(source).delimiter() != ' ') throw;
    const std::exception_ptr first = std::current_exception();
    try {
      return read_made(split_at_gaps(source));
    } catch (const Misfit&) {
      std::rethrow_exception(first);
    }
  }
}

}  // namespace

const Reader kMatrixReader = {"matrix", "a cost matrix", "columns decimal-mark", claim_matrix,
                              read_matrix};

}  // namespace cmst::io
