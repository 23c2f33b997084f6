#include "io/document/sheet_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "io/text/decimal.hpp"
#include "io/text/text.hpp"

namespace cmst::io {
namespace {

constexpr int kMaxColumns = 16'384;
constexpr int kMaxRows = 1'048'576;

// The column of a reference such as AB12, from 0.
int column_of(std::string_view reference) {
  int column = 0;
  for (; !reference.empty() && is_letter(reference[0]) && column <= kMaxColumns;
       reference.remove_prefix(1)) {
    column = 26 * column + (reference[0] & 0x1F);
  }
  return column - 1;
}

int at_most(int limit, std::string_view count, int otherwise) {
  return static_cast<int>(std::min<std::int64_t>(parse_count(count).value_or(otherwise), limit));
}

int row_of(std::string_view reference) {
  while (!reference.empty() && is_letter(reference[0])) reference.remove_prefix(1);
  return at_most(kMaxRows, take_while(reference, "0123456789"), 0);
}

bool is_hidden(XmlElement element) { return is_among(element.attribute("hidden"), "1 true"); }

std::size_t style_of(XmlElement cell) { return parse_count(cell.attribute("s")).value_or(0); }

class SheetReader {
 public:
  SheetReader(const Source& xml, const SharedParts& shared)
      : xml_(xml), shared_(shared), rows_(xml, "sheetData") {
    for (const XmlElement merge : rows_.rest().child("mergeCells").children("mergeCell")) {
      const std::string_view first = merge.attribute("ref");
      const std::string_view last = first.substr(first.find(':') + 1);
      merges_[{row_of(first), column_of(first)}] = {row_of(last), column_of(last)};
    }
    if (shared.awaits_calculation) find_placeholders();
  }

  SheetDoubts read(GridBuilder& grid) {
    int hidden_rows = 0;
    int struck_rows = 0;
    std::vector<bool> filled(kMaxColumns);
    each_row([&](XmlElement row) {
      cells_.clear();
      bool struck = false;
      each_cell(row, [&](int column, XmlElement cell) {
        TypedText value = value_of(column, cell);
        if (value.text.empty()) return;
        const std::size_t style = style_of(cell);
        struck |= style < shared_.struck.size() && shared_.struck[style];
        cells_.emplace_back(column, std::move(value));
      });
      if (!merges_.empty()) fill_merged();
      grid.start_row(row_);
      for (const auto& [column, value] : cells_) {
        grid.put(column, value.text, value.type);
        filled[column] = true;
      }
      struck_rows += struck ? 1 : 0;
      hidden_rows += !cells_.empty() && is_hidden(row) ? 1 : 0;
    });
    std::vector<std::string> notices;
    const auto count = [&notices](std::string_view what, int number) {
      if (number > 0) notices.push_back(fmt::format("{}: {}", what, number));
    };
    count("rows that are hidden, but count", hidden_rows);
    count("rows with cells that are struck through, but count", struck_rows);
    count("columns that are hidden, but count", count_hidden_columns(filled));
    count("numbers that are merged across columns, and count in the first alone", merged_across_);
    count("formulas that were never calculated", uncalculated_);
    return {std::move(notices), hidden_rows + struck_rows > 0};
  }

 private:
  struct Merged {
    int last_row;
    TypedText value;
  };

  template <class Visit>
  void each_row(const Visit& visit) {
    row_ = 0;
    rows_.for_each("row", [&](XmlElement row) {
      row_ = at_most(kMaxRows, row.attribute("r"), row_ + 1);
      visit(row);
    });
  }

  template <class Visit>
  void each_cell(XmlElement row, const Visit& visit) const {
    int column = -1;
    for (const XmlElement cell : row.children("c")) {
      const std::string_view reference = cell.attribute("r");
      const int stated = reference.empty() ? column + 1 : column_of(reference);
      if (stated <= column || stated >= kMaxColumns)
        xml_.fail(fmt::format("the workbook is damaged: row {} has a cell out of place", row_));
      visit(column = stated, cell);
    }
  }

  // A library that cannot calculate saves 0 with each formula. So in such a workbook a column's
  // formulas count only if one of them has another value.
  void find_placeholders() {
    if (!contains(xml_.text(), "f>")) return;
    placeholders_.assign(kMaxColumns, true);
    each_row([&](XmlElement row) {
      each_cell(row, [&](int column, XmlElement cell) {
        if (!cell.child("f")) return;
        const std::string value = cell.child("v").text();
        if (!value.empty() && value != "0") placeholders_[column] = false;
      });
    });
  }

  TypedText value_of(int column, XmlElement cell) {
    const std::string_view type = cell.attribute("t");
    if (type == "inlineStr") return {string_in(cell.child("is"))};
    std::string value = cell.child("v").text();
    const bool doubtful =
        value.empty() ? type != "str" : !placeholders_.empty() && placeholders_[column];
    if (doubtful && cell.child("f")) {
      ++uncalculated_;
      return {"a formula that was never calculated", CellType::kUncalculated};
    }
    if (value.empty()) return {};
    if (type == "s") return {shared_string(value)};
    if (type == "b") return {value == "0" ? "FALSE" : "TRUE"};
    if (type == "e") return {std::move(value), CellType::kError};
    if (type == "d") return {std::move(value), CellType::kDate};
    if (!type.empty() && type != "n") return {std::move(value)};
    const std::size_t style = style_of(cell);
    const NumberFormat format =
        style < shared_.formats.size() ? shared_.formats[style] : NumberFormat();
    TypedText number = format.apply(value, shared_.from_1904);
    // Below a number that is shown in kW, one that is shown in MW must not pass for its like.
    const Unit* const unit = format.unit();
    if (unit == nullptr || units_.try_emplace(column, unit).first->second == unit) return number;
    return {fmt::format("{} {}", number.text, unit->name)};
  }

  std::string shared_string(std::string_view number) {
    const std::optional<std::int64_t> index = parse_count(number);
    if (!index || *index >= std::ssize(shared_.string_ends))
      xml_.fail("the workbook is damaged: a cell's text is missing");
    const std::size_t start = *index == 0 ? 0 : shared_.string_ends[*index - 1];
    return copy_of(
        std::string_view(shared_.strings).substr(start, shared_.string_ends[*index] - start));
  }

  // Many cells may share one long text, and a row is held whole before the grid sees it.
  std::string copy_of(std::string_view text) {
    if ((copied_ += text.size() + 1) > kMaxExpandedBytes)
      xml_.fail(
          fmt::format("the table expands past the limit of {} MiB", kMaxExpandedBytes >> 20U));
    return std::string(text);
  }

  // A cell that is merged downwards speaks for each row of data beside it. A row without numbers
  // is a header's second row, which is not to repeat the first.
  void fill_merged() {
    const std::size_t own = cells_.size();
    const bool data = std::ranges::any_of(cells_, [](const auto& cell) {
      return is_number(cell.second.type) || is_digit(cell.second.text[0]);
    });
    for (auto open = open_.begin(); data && open != open_.end();) {
      const auto& [column, merged] = *open;
      const bool taken =
          std::ranges::binary_search(std::span(cells_).first(own), column, {}, &Placed::first);
      if (merged.last_row >= row_ && !taken) {
        const CellType type = merged.value.type;
        cells_.push_back(
            {column, {copy_of(merged.value.text), is_number(type) ? CellType::kMerged : type}});
      }
      open = merged.last_row <= row_ ? open_.erase(open) : std::next(open);
    }
    for (const auto& [column, value] : std::span(cells_).first(own)) {
      const auto merge = merges_.find({row_, column});
      if (merge == merges_.end()) continue;
      const auto [last_row, last_column] = merge->second;
      if (last_row > row_) open_[column] = {last_row, value};
      merged_across_ += last_column > column && is_number(value.type) ? 1 : 0;
    }
    std::ranges::inplace_merge(cells_, cells_.begin() + static_cast<std::ptrdiff_t>(own), {},
                               &Placed::first);
  }

  int count_hidden_columns(const std::vector<bool>& filled) const {
    int count = 0;
    int column = 0;
    for (const XmlElement range : rows_.rest().child("cols").children("col")) {
      if (!is_hidden(range)) continue;
      column = std::max(column, at_most(kMaxColumns, range.attribute("min"), 1) - 1);
      for (const int end = at_most(kMaxColumns, range.attribute("max"), 0); column < end; ++column)
        count += filled[column] ? 1 : 0;
    }
    return count;
  }

  using Placed = std::pair<int, TypedText>;

  const Source& xml_;
  const SharedParts& shared_;
  XmlList rows_;
  /// The last row and column of each merged range, by its first.
  std::map<std::pair<int, int>, std::pair<int, int>> merges_;
  /// By column, the merged cells that reach down to the current row.
  std::map<int, Merged> open_;
  /// For each column, whether the zeros of its formulas are no results.
  std::vector<bool> placeholders_;
  /// By column, the first unit that a format prints.
  std::map<int, const Unit*> units_;
  int row_ = 0;
  int merged_across_ = 0;
  std::vector<Placed> cells_;
  int uncalculated_ = 0;
  std::size_t copied_ = 0;
};

}  // namespace

// Plain or in runs of several styles, without the phonetic guides. Control characters are written
// as _x000D_, and become spaces.
std::string string_in(XmlElement item) {
  std::string text = item.child("t").text();
  for (const XmlElement run : item.children("r")) text += run.child("t").text();
  if (!contains(text, "_x00")) return text;
  std::string plain;
  for (std::string_view rest = text; !rest.empty();) {
    if (take_any(rest, {"_x005F_"})) {
      plain += '_';
    } else if (take_any(rest, {"_x000D_", "_x000A_", "_x0009_"})) {
      plain += ' ';
    } else {
      plain += rest[0];
      rest.remove_prefix(1);
    }
  }
  return plain;
}

SheetDoubts read_sheet(const Source& xml, const SharedParts& shared, GridBuilder& grid) {
  return SheetReader(xml, shared).read(grid);
}

}  // namespace cmst::io
