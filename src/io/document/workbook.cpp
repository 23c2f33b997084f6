#include "io/document/workbook.hpp"

#include <fmt/format.h>

#include <filesystem>
#include <map>

#include "io/text/decimal.hpp"
#include "io/text/text.hpp"

namespace cmst::io {
namespace {

constexpr std::size_t kMaxSheets = 1000;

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
  if (sheets_.size() > kMaxSheets)
    archive.fail(fmt::format("the workbook has more sheets than the limit of {}", kMaxSheets));
  if (sheets_.empty()) archive.fail("this document has no worksheet");
  const auto is_set = [&list](std::string_view element, std::string_view flag) {
    return is_among(list.root().child(element).attribute(flag), "1 true");
  };
  shared_.from_1904 = is_set("workbookPr", "date1904");
  shared_.awaits_calculation = is_set("calcPr", "fullCalcOnLoad");
  manual_ = list.root().child("calcPr").attribute("calcMode") == "manual";
  // XlsxWriter leaves that flag out of a workbook that is set to manual calculation.
  shared_.awaits_calculation |= manual_;
  for (const auto& [id, entry] : parts) {
    if (entry.type == "sharedStrings" && archive.has(entry.part)) read_strings(entry.part);
    if (entry.type == "styles" && archive.has(entry.part)) read_styles(entry.part);
  }
}

Source Workbook::unpack(const std::string& part) {
  return {archive_.path() + ": " + part, archive_.unpack(part)};
}

XmlDocument Workbook::parse(const std::string& part) {
  const Source xml = unpack(part);
  return {xml, xml.text(), XmlDocument::kSmall};
}

void Workbook::read_strings(const std::string& part) {
  const Source xml = unpack(part);
  XmlList(xml, "sst").for_each("si", [this](XmlElement item) {
    shared_.strings += string_in(item);
    shared_.string_ends.push_back(shared_.strings.size());
  });
}

void Workbook::read_styles(const std::string& part) {
  const XmlDocument styles = parse(part);
  std::map<std::string_view, NumberFormat> own;
  for (const XmlElement format : styles.root().child("numFmts").children("numFmt"))
    own[format.attribute("numFmtId")] = NumberFormat(format.attribute("formatCode"));
  const std::vector<XmlElement> fonts = styles.root().child("fonts").children("font");
  for (const XmlElement style : styles.root().child("cellXfs").children("xf")) {
    const std::int64_t font = parse_count(style.attribute("fontId")).value_or(0);
    const XmlElement strike = font < std::ssize(fonts) ? fonts[font].child("strike") : XmlElement();
    shared_.struck.push_back(strike && !is_among(strike.attribute("val"), "0 false"));
    const std::string_view id = style.attribute("numFmtId");
    const auto format = own.find(id);
    shared_.formats.push_back(format != own.end()
                                  ? format->second
                                  : NumberFormat(static_cast<int>(parse_count(id).value_or(0))));
  }
}

void Workbook::read_notes(const Sheet& sheet, Cells& cells) {
  const std::filesystem::path part = sheet.part;
  const std::string list = (part.parent_path() / "_rels" / part.filename()).string() + ".rels";
  if (!archive_.has(list)) return;
  for (const auto& [id, entry] : relationships_in(parse(list), part.parent_path())) {
    if (entry.type != "comments" || !archive_.has(entry.part)) continue;
    const XmlDocument notes = parse(entry.part);
    for (const XmlElement note : notes.root().child("commentList").children("comment"))
      cells.notes.emplace_back(note.attribute("ref"), string_in(note.child("text")));
  }
}

Workbook::Cells Workbook::read(const Sheet& sheet) {
  GridBuilder grid(archive_.path(), "sheet " + quote(sheet.name), "row");
  SheetDoubts doubts = read_sheet(unpack(sheet.part), shared_, grid);
  if (manual_)
    doubts.notices.emplace_back(
        "the workbook is set to manual calculation, so its formulas' values may be stale");
  if ((made_ += grid.bytes()) > kMaxExpandedBytes) {
    archive_.fail(
        fmt::format("the sheets expand past the limit of {} MiB", kMaxExpandedBytes >> 20U));
  }
  Cells cells = {grid.finish(), std::move(doubts), {}};
  read_notes(sheet, cells);
  return cells;
}

}  // namespace cmst::io
