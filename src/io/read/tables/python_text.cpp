#include "io/read/tables/python_text.hpp"

#include <algorithm>

#include "io/text/grid.hpp"
#include "io/text/text.hpp"

namespace cmst::io {

bool is_nested_list(const Source& source) {
  std::string_view text = trim(source.text());
  take_any(text, {"array("});
  return source.grid() == nullptr && take_any(text, {"["}) && trim(text).starts_with('[');
}

std::shared_ptr<const Source> rows_of_nested_list(const Source& source) {
  GridBuilder table(source.path(), "", "row");
  std::string_view text = source.text().substr(source.text().find('[') + 1);
  for (int row = 1; contains(text, '['); ++row) {
    text.remove_prefix(text.find('[') + 1);
    std::string cells(text.substr(0, text.find(']')));
    text.remove_prefix(cells.size());
    std::ranges::replace(cells, ',', ' ');
    table.start_row(row);
    for (int column = 0; const std::string_view cell : split_words(trim(cells)))
      table.put_number(column++, cell);
  }
  return table.finish();
}

bool has_attributes(const Source& source) {
  std::string_view text = source.text();
  const std::string_view line = trim(take_line(text));
  return source.grid() == nullptr && line.ends_with('}') && contains(line, " {'");
}

std::shared_ptr<const Source> rows_of_attributes(const Source& source) {
  GridBuilder table(source.path(), "", "line");
  std::vector<std::string_view> names = {"from", "to"};
  std::string_view text = source.text();
  for (int line = 1; !text.empty(); ++line) {
    std::string_view rest = trim(take_line(text));
    if (rest.empty()) continue;
    const char* const where = rest.data();
    std::vector<std::string_view> cells = {take_word(rest), take_word(rest)};
    if (!trim(rest).starts_with('{'))
      source.fail(where, "expected two labels without spaces, and then their attributes");
    for (std::size_t colon = 0; (colon = rest.find("': ")) != std::string_view::npos;) {
      const std::size_t start = rest.substr(0, colon).rfind('\'') + 1;
      const std::string_view name = rest.substr(start, colon - start);
      rest.remove_prefix(colon + 3);
      take_any(rest, {"np.float64(", "np.int64("});
      if (line == 1) names.push_back(name);
      const std::size_t column =
          line == 1 ? names.size() - 1 : std::ranges::find(names, name) - names.begin();
      if (column == names.size() || column < 2) continue;
      cells.resize(names.size());
      cells[column] = rest.substr(0, rest.find_first_of(",)}"));
    }
    const auto put = [&table](int number, const std::vector<std::string_view>& row) {
      table.start_row(number);
      for (std::size_t i = 0; i < row.size(); ++i) table.put_number(static_cast<int>(i), row[i]);
    };
    if (line == 1) put(0, names);
    put(line, cells);
  }
  return table.finish();
}

}  // namespace cmst::io
