#include "batch/cases.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/read/read_any.hpp"
#include "io/text/table.hpp"
#include "io/text/text.hpp"
#include "model/errors.hpp"

namespace cmst::batch {
namespace {

using Kind = core::Type::Kind;

std::string as_option_name(std::string_view name) {
  io::take_while(name, "-");
  std::string plain = io::lower(io::without_invisibles(name));
  std::ranges::replace_if(
      plain, [](char c) { return c == '_' || c == ' ' || c == '.' || c == '\n'; }, '-');
  return plain == "q" ? "capacity" : plain;
}

/// Whether so many letters that are added, dropped, changed or swapped turn one word into the
/// other.
bool within_typos(std::string_view a, std::string_view b, int typos) {
  while (!a.empty() && !b.empty() && a[0] == b[0]) {
    a.remove_prefix(1);
    b.remove_prefix(1);
  }
  if (a.empty() || b.empty()) return std::ssize(a) + std::ssize(b) <= typos;
  if (typos-- == 0) return false;
  const bool swapped = a.size() > 1 && b.size() > 1 && a[0] == b[1] && a[1] == b[0];
  return within_typos(a.substr(1), b, typos) || within_typos(a, b.substr(1), typos) ||
         within_typos(a.substr(1), b.substr(1), typos) ||
         (swapped && within_typos(a.substr(2), b.substr(2), typos));
}

/// The option that a name resembles, also with a unit behind it; or null.
const core::Option* option_like(std::string_view name) {
  // Two typos in a short word make another word: `note` is no `root`.
  constexpr std::size_t kLongName = 8;
  const std::string plain = as_option_name(io::trim(name.substr(0, name.find_first_of("(["))));
  for (const core::Option* option : core::options_of(core::kSolve)) {
    if (within_typos(plain, option->name, option->name.size() < kLongName ? 1 : 2)) return option;
  }
  return nullptr;
}

bool find_header(io::Table& table) {
  const auto is_file = [](std::string_view cell) { return option_named(cell) == &file_option(); };
  for (int rows = 0; !table.is_past_opening(rows) && table.next(); ++rows) {
    // In a title such as "One file a row", spaces part words and not columns.
    const bool title = table.delimiter() == ' ' && !is_file(table.cell(0));
    if (!title && std::ranges::any_of(table.cells(), is_file)) return true;
  }
  return false;
}

std::vector<Column> columns_of(const io::Table& table, const std::string& folder) {
  std::vector<Column> columns;
  for (const std::string_view name : table.cells()) {
    const core::Option* const option = option_named(name);
    // `stats` is an option, but a list may well have the `status` of a published cost.
    const bool harmless = option != nullptr || io::is_among(io::lower(name), "status state");
    if (const core::Option* const similar = harmless ? nullptr : option_like(name)) {
      table.fail(fmt::format(
          "the column {} is no option, but resembles '{}'; correct its name, or if it is a note of "
          "your own, call it {}",
          io::quote(name), similar->name, io::quote("my " + std::string(name))));
    }
    if (option != nullptr && !option->type.repeats &&
        std::ranges::count(columns, option, &Column::option) > 0)
      table.fail(fmt::format("there are two columns for '{}'", option->name));
    columns.push_back({std::string(name), option, folder});
  }
  return columns;
}

/// A cell as the option takes it, whichever way a spreadsheet or pandas has written it. Throws
/// InputError.
std::string value_for(const core::Option& option, const io::Table& table, int column) {
  std::string text(table.cell(column));
  const Kind kind = option.type.kind;
  const io::CellType type = table.type(column);
  if (type != io::CellType::kText && !io::is_number(type)) table.refuse(column, option.name);
  if (type == io::CellType::kPercent) {
    if (kind != Kind::kPercent) table.fail(std::string(option.name) + " cannot be a percentage");
    return fmt::format("{:.12g}", 100 * io::parse_decimal(text).value_or(io::Decimal()).value());
  }
  if (kind == Kind::kFile || io::is_among(option.name, "root name sheet layer")) return text;
  // 1,000 may be a thousand, so it is left for the option to refuse.
  const std::size_t comma = text.find(',');
  if (comma != std::string::npos && comma + 4 != text.size() && io::parse_decimal(text, ','))
    text[comma] = '.';
  if (text.ends_with(".0") && io::parse_decimal(text)) text.resize(text.size() - 2);
  if (kind == Kind::kSwitch && io::is_among(io::lower(text), "yes y x on")) return "true";
  if (kind == Kind::kSwitch && io::is_among(io::lower(text), "no n off")) return "false";
  return text;
}

Case case_in(const io::Table& table, const std::vector<Column>& columns) {
  Case row{{table.cells().begin(), table.cells().end()}, table.source().place_of(table.where())};
  if (columns.size() == 1 && table.delimiter() == ' ' && table.width() > 1) {
    row.cells = {std::string(io::trim({table.where(), table.ahead()}))};
    return row;
  }
  if (row.cells.size() > columns.size()) {
    row.fault = fmt::format("the row has {} cells, but the header has {}", row.cells.size(),
                            columns.size());
  }
  row.cells.resize(columns.size());
  for (int column = 0; column < std::ssize(columns); ++column) {
    if (columns[column].option == nullptr || row.cells[column].empty()) continue;
    try {
      row.cells[column] = value_for(*columns[column].option, table, column);
    } catch (const InputError& error) {
      row.fault = error.what();
    }
  }
  return row;
}

}  // namespace

const core::Option& file_option() {
  static const core::Option option = {"file", {Kind::kFile}, "", {}};
  return option;
}

const core::Option* option_named(std::string_view name) {
  const std::string plain = as_option_name(name);
  if (plain == file_option().name) return &file_option();
  const std::vector<const core::Option*> options = core::options_of(core::kSolve);
  const auto found = std::ranges::find(options, plain, &core::Option::name);
  return found == options.end() ? nullptr : *found;
}

Cases read_cases(const std::string& path, const std::string& folder) {
  const auto lists_cases = [](const io::Source& sheet, const io::ReadOptions& /*options*/) {
    io::Table table(sheet);
    return find_header(table);
  };
  const auto source = io::open_table(path, {}, lists_cases, "a column 'file'");
  io::Table table(*source);
  if (!find_header(table)) {
    source->fail(
        "a list of cases needs a header with the column 'file', as in file,capacity,time-limit");
  }
  Cases cases{columns_of(table, folder), {}, {}};
  const std::vector<std::string_view> header = table.cells();
  while (table.next()) {
    const bool comment = cases.columns[0].option != nullptr && table.cell(0).starts_with('#');
    if (!comment && table.cells() != header) cases.rows.push_back(case_in(table, cases.columns));
  }
  if (cases.rows.empty()) source->fail("the list has a header, but no case");

  std::vector<std::string> carried;
  for (const Column& column : cases.columns) {
    if (column.option == nullptr) carried.push_back(column.name);
  }
  if (!carried.empty())
    cases.notices.push_back("columns that are no options, and are only copied: " +
                            io::quote_all(carried));
  if (source->assumed_encoding())
    cases.notices.push_back(path + " is not UTF-8 and was read as Windows-1252");
  return cases;
}

}  // namespace cmst::batch
