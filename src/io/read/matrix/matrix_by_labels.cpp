// A matrix within a larger table, found by the labels that its rows and its columns share.

#include <fmt/format.h>

#include <algorithm>

#include "io/read/matrix/matrix_frame.hpp"
#include "io/text/labels.hpp"
#include "io/text/spelled_number.hpp"
#include "io/text/text.hpp"

namespace cmst::io {
namespace {

// Two rows could share two words with the header by chance.
constexpr int kFewestMatched = 3;

// Each row from `body` on must have a column of its label, but for a last row of totals. Numbers
// under any other name could be the costs of a vertex whose row is missing.
std::optional<Frame> match(Table& table, const std::vector<std::string>& names, const char* body,
                           int side) {
  const LabelIndex index(names);
  Frame frame;
  frame.body = body;
  frame.side = side;
  frame.width = static_cast<int>(names.size());
  std::vector<bool> matched(names.size());
  std::vector<bool> worded(names.size());
  std::vector<bool> numeric(names.size());
  for (table.go_before(body); table.next();) {
    const int column = is_label_text(table.cell(side)) ? index.find(table.cell(side)) : kNoVertex;
    if (column == kNoVertex && table.is_total()) {
      frame.notices.push_back(fmt::format("{} is skipped as a total", table.place()));
      break;
    }
    if (column == kNoVertex || column == side || matched[column] || table.width() > frame.width ||
        (table.written_width() < frame.width && !table.typed()))
      return std::nullopt;
    matched[column] = true;
    frame.labels.emplace_back(table.cell(side));
    frame.columns.push_back(column);
    for (int at = 0; at < table.width(); ++at) {
      if (!is_placeholder(table.cell(at)))
        (looks_like_number(table.cell(at)) ? numeric : worded)[at] = true;
    }
  }
  frame.size = static_cast<int>(frame.labels.size());
  if (frame.size < kFewestMatched) return std::nullopt;
  for (int column = 0; column < frame.width; ++column) {
    if (matched[column] || column == side || (names[column].empty() && !numeric[column])) continue;
    const bool demands = ColumnName(names[column]).fits(Role::kDemand);
    if (demands && frame.demands == kNoColumn) {
      frame.demands = column;
      frame.demands_name = names[column];
    } else if ((worded[column] && !numeric[column]) || is_total_word(names[column])) {
      frame.unused.push_back(names[column]);
    } else {
      return std::nullopt;
    }
  }
  return frame;
}

}  // namespace

std::optional<Frame> find_by_labels(const Outline& outline) {
  for (std::size_t top = 0; top < kMostTitleRows && top + kFewestMatched < outline.rows.size();
       ++top) {
    if (outline.rows[top].filled < kFewestMatched ||
        outline.rows[top].width > 2 * kMaxMatrixVertices)
      continue;
    std::vector<std::string> names = outline.cells(top);
    names.resize(std::max(outline.rows[top].written, outline.rows[top + kFewestMatched].width));
    const std::size_t body = top + (std::ranges::all_of(outline.cells(top + 1), is_unit) ? 2 : 1);
    const std::vector<std::string> first = outline.cells(body);
    const LabelIndex index(names);
    const auto side = std::ranges::find_if(first, [&](const std::string& cell) {
      return is_label_text(cell) && index.find(cell) != kNoVertex;
    });
    if (side == first.end()) continue;
    std::optional<Frame> frame = match(outline.table, names, outline.rows[body].where,
                                       static_cast<int>(side - first.begin()));
    if (frame) frame->top = outline.rows[top].where;
    return frame;
  }
  return std::nullopt;
}

}  // namespace cmst::io
