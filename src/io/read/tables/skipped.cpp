#include "io/read/tables/skipped.hpp"

#include <fmt/format.h>

#include "io/read/base/reader.hpp"
#include "io/text/mention.hpp"
#include "io/text/text.hpp"

namespace cmst::io {
void leave_row(const Table& table, std::vector<Leftover>& leftovers, int column) {
  if (leftovers.size() >= kMostLeftLines) return;
  Leftover& row = leftovers.emplace_back(Leftover{table.place(), "", {}});
  for (; column < table.width(); ++column) {
    if (table.cell(column).empty()) continue;
    // Words that only spaces part are one sentence.
    if (row.title.empty() || table.delimiter() == ' ') {
      row.title.append(row.title.empty() ? "" : " ").append(table.cell(column));
    } else {
      row.values.emplace_back(table.cell(column));
    }
  }
}

void leave_titles_and_comments(Table& table, const char* body, std::vector<Leftover>& leftovers) {
  const Source& source = table.source();
  const bool commented = source.grid() == nullptr && contains(source.text(), '#');
  const std::size_t last_comment = commented ? source.text().rfind("\n#") + 1 : 0;
  const char* const end = std::max(body, source.text().data() + last_comment);
  for (table.rewind(); table.ahead() <= end;) {
    const char* const from = table.ahead();
    const bool more = table.next();
    for (std::string_view lines(from, more ? table.where() : table.ahead()); !lines.empty();) {
      if (std::string_view line = take_line(lines); take_any(line, {"#"}))
        leave_line(source, line, leftovers);
    }
    if (!more) break;
    if (table.where() < body) leave_row(table, leftovers);
  }
}

void skip_total(const Table& table, RawInstance& raw) {
  raw.notices.push_back(fmt::format("{} of {} is skipped as a total", table.place(),
                                    printable(table.source().path())));
  leave_row(table, raw.leftovers);
}

void note_assumptions(const Table& table, RawInstance& raw) {
  if (const std::string_view number = table.doubtful_number(); !number.empty()) {
    const std::string_view mark = table.mark() == DecimalMark::kComma ? "comma" : "point";
    raw.guess(fmt::format("the {} in {} is a decimal mark, and does not part thousands", mark,
                          quote(number)),
              "confirm that with " + mention("decimal-mark", mark));
  }
  if (const std::string_view number = table.percentage(); !number.empty()) {
    raw.notices.push_back(fmt::format("a percentage counts as its fraction: {:.15g}% is {}",
                                      100 * number_or(0, number), number));
  }
}

}  // namespace cmst::io
