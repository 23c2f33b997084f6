// The cable schedule as a workbook (Office Open XML). Texts are inline strings, which a spreadsheet
// never takes for formulas.

#include <fmt/format.h>

#include <algorithm>

#include "io/describe.hpp"
#include "io/document/zip_archive.hpp"
#include "io/draw/lettering.hpp"
#include "io/write/schedule.hpp"
#include "io/write/write_report.hpp"

namespace cmst::io {
namespace {

constexpr std::string_view kSchemas = "http://schemas.openxmlformats.org/";

/// The positions of the cell formats in kSheetStyles.
enum SheetStyle { kAsItIs, kBold, kTwoDecimals, kPercent };
constexpr std::string_view kSheetStyles =
    R"(<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font>)"
    R"(<font><b/><sz val="11"/><name val="Calibri"/></font></fonts>)"
    R"(<fills count="2"><fill><patternFill patternType="none"/></fill>)"
    R"(<fill><patternFill patternType="gray125"/></fill></fills>)"
    R"(<borders count="1"><border/></borders><cellStyleXfs count="1"><xf/></cellStyleXfs>)"
    R"(<cellXfs count="4"><xf xfId="0"/><xf xfId="0" fontId="1" applyFont="1"/>)"
    R"(<xf xfId="0" numFmtId="4" applyNumberFormat="1"/><xf xfId="0" numFmtId="9" applyNumberFormat="1"/></cellXfs>)"
    R"(<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>)";

std::string xml_part(std::string_view element, std::string_view schema, std::string_view content) {
  return fmt::format(
      "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"yes\"?>\n"
      R"(<{0} xmlns="{1}{2}">{3}</{0}>)",
      element, kSchemas, schema, content);
}

std::string relationship(std::string_view id, std::string_view type, std::string_view target) {
  return fmt::format(
      R"(<Relationship Id="{}" Type="{}officeDocument/2006/relationships/{}" Target="{}"/>)", id,
      kSchemas, type, target);
}

std::string heading_of(const Records::Column& column) {
  return column.unit.empty() ? column.name : fmt::format("{} ({})", column.name, column.unit);
}

// A table has fewer than 27 columns, so each has one letter.
std::string sheet_cell(std::size_t row, std::size_t column, const std::string& text, bool is_text,
                       SheetStyle style) {
  if (text.empty()) return "";
  const std::string start = fmt::format(R"(<c r="{}{}" s="{}")", static_cast<char>('A' + column),
                                        row, static_cast<int>(style));
  if (!is_text) return fmt::format("{}><v>{}</v></c>", start, text);
  return fmt::format(R"({} t="inlineStr"><is><t xml:space="preserve">{}</t></is></c>)", start,
                     xml(text));
}

std::string sheet_of(const Records& records) {
  constexpr std::size_t kNumberWidth = 12;
  constexpr std::size_t kWidestColumn = 100;
  std::string widths;
  std::vector<std::string> rows(records.rows.size() + 1);
  for (std::size_t at = 0; at < records.columns.size(); ++at) {
    const Records::Column& column = records.columns[at];
    const bool is_text = column.type == Records::Column::Type::kText;
    const bool rounded = column.name.ends_with("length") || column.name == "current";
    const SheetStyle style = column.name == "utilisation" ? kPercent
                             : rounded                    ? kTwoDecimals
                                                          : kAsItIs;
    std::size_t width = std::max(heading_of(column).size(), is_text ? 0 : kNumberWidth);
    rows[0] += sheet_cell(1, at, heading_of(column), true, kBold);
    for (std::size_t row = 1; row < rows.size(); ++row) {
      const std::string& cell = records.rows[row - 1][at];
      rows[row] += sheet_cell(row + 1, at, cell, is_text, style);
      if (is_text) width = std::max(width, cell.size());
    }
    widths += fmt::format(R"(<col min="{0}" max="{0}" width="{1}" customWidth="1"/>)", at + 1,
                          std::min(width + 2, kWidestColumn));
  }
  std::string data;
  for (std::size_t row = 0; row < rows.size(); ++row)
    data += fmt::format(R"(<row r="{}">{}</row>)", row + 1, rows[row]);
  return xml_part(
      "worksheet", "spreadsheetml/2006/main",
      fmt::format(R"(<sheetViews><sheetView workbookViewId="0"><pane ySplit="1" topLeftCell="A2" )"
                  R"(activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>)"
                  "<cols>{}</cols><sheetData>{}</sheetData>",
                  widths, data));
}

// So that a schedule that is passed on still says what it rests on.
Records about_the_result(const Dataset& dataset, const Report& report) {
  Records records{"about", {{"item"}, {"text"}}};
  records.rows = {{"instance", dataset.name},
                  {"result", headline(dataset, report)},
                  {"capacity", format_load(dataset, dataset.problem.capacity())},
                  {"read", dataset.reading},
                  {"written by", "cmst " + report.version}};
  for (const Guess& guess : dataset.guesses) records.rows.push_back({"guessed", guess.text()});
  return records;
}

}  // namespace

std::string to_xlsx(const Dataset& dataset, const Report& report) {
  const std::vector<Branch> branches = outline(dataset.problem, report.tree);
  const Records sheets[] = {cable_schedule(dataset, branches), feeder_schedule(dataset, branches),
                            bill_of_cables(dataset, branches), about_the_result(dataset, report)};
  const auto content_type = [](std::string_view part, std::string_view type) {
    return fmt::format(
        R"(<Override PartName="/xl/{}" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.{}+xml"/>)",
        part, type);
  };
  std::string types =
      R"(<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>)" +
      content_type("workbook.xml", "sheet.main") + content_type("styles.xml", "styles");
  std::string links = relationship("styles", "styles", "styles.xml");
  std::string list;
  std::vector<ZipPart> parts;
  for (const Records& sheet : sheets) {
    const std::size_t number = parts.size() + 1;
    const std::string path = fmt::format("worksheets/sheet{}.xml", number);
    parts.push_back({"xl/" + path, sheet_of(sheet)});
    types += content_type(path, "worksheet");
    links += relationship(sheet.name, "worksheet", path);
    list += fmt::format(R"(<sheet name="{0}" sheetId="{1}" r:id="{0}"/>)", sheet.name, number);
  }
  list = fmt::format(R"(<sheets xmlns:r="{}officeDocument/2006/relationships">{}</sheets>)",
                     kSchemas, list);
  parts.insert(
      parts.begin(),
      {{"[Content_Types].xml", xml_part("Types", "package/2006/content-types", types)},
       {"_rels/.rels", xml_part("Relationships", "package/2006/relationships",
                                relationship("book", "officeDocument", "xl/workbook.xml"))},
       {"xl/workbook.xml", xml_part("workbook", "spreadsheetml/2006/main", list)},
       {"xl/_rels/workbook.xml.rels",
        xml_part("Relationships", "package/2006/relationships", links)},
       {"xl/styles.xml", xml_part("styleSheet", "spreadsheetml/2006/main", kSheetStyles)}});
  return pack_zip(parts);
}

}  // namespace cmst::io
