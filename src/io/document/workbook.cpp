#include "io/document/workbook.hpp"

#include <fmt/format.h>

#include <charconv>
#include <filesystem>
#include <map>

#include "io/text/decimal.hpp"
#include "io/text/text.hpp"

namespace cmst::io {
namespace {

constexpr int kMaxColumns = 16'384;
constexpr int kMaxRows = 1'048'576;

struct Relationship {
  std::string type;
  std::string part;
};

// By id. Those that lead out of the archive are left out.
std::map<std::string, Relationship> relationships_in(const XmlDocument& list,
                                                     const std::filesystem::path& folder) {
  std::map<std::string, Relationship> found;
  for (const XmlElement entry : list.root().children("Relationship")) {
    if (entry.attribute("TargetMode") == "External") continue;
    const std::string_view type = entry.attribute("Type");
    found[std::string(entry.attribute("Id"))] = {
        std::string(type.substr(type.rfind('/') + 1)),
        (folder / entry.attribute("Target")).lexically_normal().relative_path()};
  }
  return found;
}

// Plain or in runs of several styles, without the phonetic guides. Control characters are written
// as _x000D_, and become spaces.
std::string string_in(XmlElement item) {
  std::string text = item.child("t").text();
  for (const XmlElement run : item.children("r")) text += run.child("t").text();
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

// The column of a reference such as AB12, from 0.
int column_of(std::string_view reference) {
  int column = 0;
  for (; !reference.empty() && is_letter(reference[0]) && column <= kMaxColumns;
       reference.remove_prefix(1)) {
    column = 26 * column + (reference[0] & 0x1F);
  }
  return column - 1;
}

// A spreadsheet keeps 15 digits, but may save 10.2 as 10.199999999999999.
std::string as_shown(const std::string& digits) {
  double value = 0;
  const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
  const bool whole = digits.find_first_of(".eE") == std::string::npos;
  return whole || error != std::errc() || *end != '\0' ? digits : fmt::format("{:.15g}", value);
}

}  // namespace

Workbook::Workbook(ZipArchive& archive) : archive_(archive) {
  std::filesystem::path book;
  if (archive.has("_rels/.rels")) {
    for (const auto& [id, entry] : relationships_in(parse("_rels/.rels"), "")) {
      if (entry.type == "officeDocument") book = entry.part;
    }
  } else if (archive.has("xl/workbook.xml")) {
    book = "xl/workbook.xml";
  }
  if (book.extension() != ".xml" ||
      !archive.has((book.parent_path() / "_rels" / book.filename()).string() + ".rels")) {
    archive.fail(
        "this zip archive is neither an .xlsx workbook nor a KMZ file; save the sheet as .xlsx or "
        "CSV, or unpack it");
  }
  const auto parts =
      relationships_in(parse((book.parent_path() / "_rels" / book.filename()).string() + ".rels"),
                       book.parent_path());
  const XmlDocument list = parse(book);
  for (const XmlElement sheet : list.root().child("sheets").children("sheet")) {
    const auto part = parts.find(std::string(sheet.attribute("id")));
    if (part == parts.end() || part->second.type != "worksheet") continue;
    const std::string_view state = sheet.attribute("state");
    sheets_.push_back({compose_accents(sheet.attribute("name")),
                       !state.empty() && state != "visible", part->second.part});
  }
  if (sheets_.empty()) archive.fail("this document has no worksheet");
  for (const auto& [id, entry] : parts) {
    if (entry.type != "sharedStrings" || !archive.has(entry.part)) continue;
    const XmlDocument shared = parse(entry.part);
    for (const XmlElement item : shared.root().children("si")) strings_.push_back(string_in(item));
  }
}

XmlDocument Workbook::parse(const std::string& part) {
  return XmlDocument(Source(archive_.path() + ": " + part, archive_.unpack(part)));
}

void Workbook::put_cell(MadeTable& table, int column, XmlElement cell) const {
  const std::string_view type = cell.attribute("t");
  const std::string value =
      type == "inlineStr" ? string_in(cell.child("is")) : cell.child("v").text();
  if (value.empty()) {
    // It matters only in a column that is used, where it is then no number.
    if (cell.child("f") && type != "str")
      table.put_text(column, "a formula that was never calculated");
  } else if (type == "s") {
    const std::optional<std::int64_t> index = parse_count(value);
    if (!index || *index >= std::ssize(strings_))
      archive_.fail("the workbook is damaged: a cell's text is missing");
    table.put_text(column, strings_[*index]);
  } else if (type == "b") {
    table.put_text(column, value == "0" ? "FALSE" : "TRUE");
  } else if (type.empty() || type == "n") {
    table.put_number(column, as_shown(value));
  } else {
    table.put_text(column, value);
  }
}

Workbook::Cells Workbook::read(const Sheet& sheet) {
  const XmlDocument document = parse(sheet.part);
  MadeTable table(archive_.path(), {"sheet " + quote(sheet.name), "row", {}, true});
  Cells cells;
  std::int64_t number = 0;
  for (const XmlElement row : document.root().child("sheetData").children("row")) {
    number = std::min<std::int64_t>(parse_count(row.attribute("r")).value_or(number + 1), kMaxRows);
    table.start_row(static_cast<int>(number));
    const std::size_t before = table.size();
    int column = -1;
    for (const XmlElement cell : row.children("c")) {
      const int stated = cell.attribute("r").empty() ? column + 1 : column_of(cell.attribute("r"));
      if (stated <= column || stated >= kMaxColumns) {
        archive_.fail(
            fmt::format("the workbook is damaged: row {} of sheet {} has a cell out of place",
                        number, quote(sheet.name)));
      }
      put_cell(table, column = stated, cell);
    }
    if (table.size() > before && is_among(row.attribute("hidden"), "1 true")) ++cells.hidden_rows;
  }
  if ((made_ += table.size()) > kMaxExpandedBytes) {
    archive_.fail(
        fmt::format("the sheets expand past the limit of {} MiB", kMaxExpandedBytes >> 20U));
  }
  cells.source = table.finish();
  return cells;
}

}  // namespace cmst::io
