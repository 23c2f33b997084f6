#include "io/read/read_any.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <exception>
#include <functional>

#include "io/document/workbook.hpp"
#include "io/read/benchmark/benchmark_readers.hpp"
#include "io/read/farms/farm_readers.hpp"
#include "io/read/features/feature.hpp"
#include "io/read/gis/gis_readers.hpp"
#include "io/read/matrix/matrix_reader.hpp"
#include "io/read/sites/sites_reader.hpp"
#include "io/read/tables/table_readers.hpp"
#include "io/text/mention.hpp"
#include "io/text/text.hpp"

namespace cmst::io {
namespace {

// The first certain claim ends the search. Of readings that fail, the earlier gives the cause.
constexpr const Reader* kReaders[] = {&kOptiwindnetReader, &kWindioReader,  &kGeojsonReader,
                                      &kKmlReader,         &kTsplibReader,  &kSteinlibReader,
                                      &kDimacsReader,      &kSolomonReader, &kOrlibReader,
                                      &kMatrixReader,      &kSitesReader,   &kEdgesReader};
constexpr const Reader* kTableReaders[] = {&kMatrixReader, &kSitesReader, &kEdgesReader};

void require_known_format(const std::string& format) {
  std::vector<std::string> names = {"csv", "xlsx"};
  for (const Reader* reader : kReaders) names.emplace_back(reader->name);
  if (format.empty() || contains(names, format)) return;
  throw InputError(
      fmt::format("{} is one of {}, not {}", mention("format"), quote_all(names), quote(format)));
}

RawInstance read_text(const std::shared_ptr<const Source>& source, const ReadOptions& options) {
  const Claimants claimants = options.format == "csv" ? Claimants(*source, options, kTableReaders)
                                                      : Claimants(*source, options, kReaders);
  try {
    RawInstance raw = claimants.read(*source, options);
    raw.texts.push_back(source);
    note_encoding(*source, raw);
    return raw;
  } catch (const Misfit&) {
    if (claimants.claim == Claim::kCertain) throw;
    explain_misfit(*source, options);
  }
}

// Text from a web page may have no-break spaces between its words. Elsewhere they part thousands,
// so they count as spaces only in a file that cannot be read otherwise.
RawInstance read_pasted_text(const std::shared_ptr<const Source>& source,
                             const ReadOptions& options) {
  try {
    return read_text(source, options);
  } catch (const InputError& error) {
    if (!contains(source->text(), "\u00A0")) throw;
    std::string plain;
    for (std::string_view rest = source->text(); !rest.empty();) {
      const std::string_view run = rest.substr(0, rest.find("\u00A0"));
      rest.remove_prefix(run.size());
      plain.append(run).append(take_any(rest, {"\u00A0"}) ? " " : "");
    }
    try {
      const auto spaced = std::make_shared<const Source>(source->path(), Bytes(std::move(plain)));
      return read_text(spaced, options);
    } catch (const InputError&) {
      throw InputError(error.what());
    }
  }
}

std::vector<std::string> names_of(const Workbook& book) {
  std::vector<std::string> names;
  for (const Workbook::Sheet& sheet : book.sheets()) names.push_back(sheet.name);
  return names;
}

// The sheet that --sheet names, by its name or its number from 1; else all that are shown.
std::vector<Workbook::Sheet> sheets_to_try(const ZipArchive& archive, const Workbook& book,
                                           const std::string& wanted) {
  std::vector<Workbook::Sheet> sheets = book.sheets();
  if (wanted.empty()) {
    std::erase_if(sheets, [](const Workbook::Sheet& sheet) { return sheet.hidden; });
    return sheets.empty() ? book.sheets() : sheets;
  }
  for (const bool exactly : {true, false}) {
    for (const Workbook::Sheet& sheet : sheets) {
      if (exactly ? sheet.name == wanted : fold(trim(sheet.name)) == fold(trim(wanted)))
        return {sheet};
    }
  }
  const std::int64_t number = parse_count(wanted).value_or(0);
  if (number >= 1 && number <= std::ssize(sheets)) return {sheets[number - 1]};
  archive.fail(fmt::format("{} {} names no sheet; there are {}", mention("sheet"), quote(wanted),
                           quote_all(names_of(book))));
}

// The first cells of a sheet, in case that it is not used.
Leftover glimpse_of(const Source& sheet) {
  constexpr std::size_t kMostCells = 1000;
  const Grid& grid = *sheet.grid();
  Leftover glimpse = {"the " + grid.part, "", {}};
  for (const Grid::Cell& cell :
       std::span(grid.cells).first(std::min(kMostCells, grid.cells.size())))
    glimpse.values.emplace_back(sheet.text().substr(cell.start, cell.size));
  return glimpse;
}

// A note on a cell is left over together with the first cell of its row, which mostly names the
// site.
void note_what_a_sheet_adds(const Workbook::Cells& cells, RawInstance& raw) {
  raw.notices.insert(raw.notices.end(), cells.doubts.notices.begin(), cells.doubts.notices.end());
  if (cells.doubts.about_rows)
    raw.guess("the rows that are hidden or struck through count",
              "delete them, or show them plainly");
  if (cells.notes.empty()) return;
  raw.notices.push_back(fmt::format("notes on cells are not used: {}, such as {} on {}",
                                    cells.notes.size(), quote(cells.notes[0].second),
                                    printable(cells.notes[0].first)));
  const Grid& grid = *cells.source->grid();
  for (const auto& [reference, text] :
       std::span(cells.notes).first(std::min(cells.notes.size(), kMostLeftLines))) {
    Leftover& note =
        raw.leftovers.emplace_back(Leftover{"the note on " + printable(reference), "", {text}});
    const std::int64_t number =
        parse_count(
            reference.substr(std::min(reference.find_first_of("0123456789"), reference.size())))
            .value_or(0);
    const auto row = std::ranges::lower_bound(grid.rows, number, {}, &Grid::Row::number);
    if (row == grid.rows.end() || row->number != number) continue;
    const Grid::Cell& first = grid.cells[row->first_cell];
    note.place +=
        ", beside " +
        quote(note.values.emplace_back(cells.source->text().substr(first.start, first.size))) + ",";
  }
}

// A sheet is in the running if it reads, or if it has an instance's header or shape and a fault.
RawInstance read_workbook(ZipArchive& archive, const ReadOptions& options) {
  Workbook book(archive);
  const std::vector<Workbook::Sheet> sheets = sheets_to_try(archive, book, options.sheet);
  ReadOptions unforced = options;
  if (sheets.size() > 1) unforced.format.clear();
  std::optional<RawInstance> found;
  std::vector<std::string> running;
  std::vector<Leftover> glimpses;
  std::string with_demands;
  std::exception_ptr fault;
  std::shared_ptr<const Source> largest;
  for (const Workbook::Sheet& sheet : sheets) {
    const Workbook::Cells cells = book.read(sheet);
    const std::shared_ptr<const Source>& source = cells.source;
    if (!largest || source->text().size() > largest->text().size()) largest = source;
    if (sheets.size() > 1) glimpses.push_back(glimpse_of(*source));
    if (sheets.size() > 1 && options.demands.empty() && names_demands(*source, options))
      with_demands = sheet.name;
    Claimants claimants(*source, unforced, kTableReaders);
    const auto is_told = [&options](const Reader* reader) {
      return reader->name == options.format;
    };
    if (std::ranges::any_of(kTableReaders, is_told))
      std::erase_if(claimants.readers, std::not_fn(is_told));
    try {
      RawInstance raw = claimants.read(*source, options);
      // Any two short rows pass for a matrix, such as those of a list of revisions.
      if (sheets.size() > 1 && claimants.claim == Claim::kShape && raw.size() < 3) continue;
      found = std::move(raw);
      found->texts.push_back(source);
      found->format += " in sheet " + quote(sheet.name);
      note_what_a_sheet_adds(cells, *found);
    } catch (const Misfit&) {
      if (sheets.size() == 1 && claimants.claim == Claim::kCertain) throw;
      continue;
    } catch (const InputError&) {
      fault = std::current_exception();
    }
    running.push_back(sheet.name);
  }
  if (running.size() > 1) {
    archive.fail(fmt::format("several sheets may hold the instance; choose with {} among {}",
                             mention("sheet"), quote_all(running)));
  }
  if (fault) std::rethrow_exception(fault);
  if (!found) {
    try {
      explain_misfit(*largest, options);
    } catch (const InputError& error) {
      if (sheets.size() == book.sheets().size() && sheets.size() == 1) throw;
      throw InputError(fmt::format("{}; {} chooses among {}", error.what(), mention("sheet"),
                                   quote_all(names_of(book))));
    }
  }
  std::vector<std::string> others = names_of(book);
  std::erase(others, running[0]);
  if (others.empty() || !options.sheet.empty()) return std::move(*found);
  found->notices.push_back("sheets that are not used: " + quote_all(others));
  if (found->demands.empty() && contains(others, with_demands)) {
    found->notices.push_back(
        fmt::format("each demand is 1, though the sheet {} has demands; to use them, give the "
                    "workbook as {} too",
                    quote(with_demands), mention("demands")));
  }
  found->guess("the instance is in the sheet " + quote(running[0]),
               "name the sheet with " + mention("sheet"));
  for (std::size_t i = 0; i < glimpses.size(); ++i) {
    if (sheets[i].name != running[0]) found->leftovers.push_back(std::move(glimpses[i]));
  }
  return std::move(*found);
}

}  // namespace

RawInstance read_any(const std::string& path, Bytes bytes, const ReadOptions& options) {
  require_known_format(options.format);
  if (const auto file = GisFile::open(path, bytes, options.encoding))
    return read_layers(*file, options);
  if (!options.layer.empty()) {
    throw InputError(fmt::format("{}: {} is for a GeoPackage, and this is none", printable(path),
                                 mention("layer")));
  }
  std::shared_ptr<const Source> source;
  if (is_zip_archive(bytes.view)) {
    ZipArchive archive(path, std::move(bytes));
    source = kml_within(archive, options.encoding);
    if (!source && !options.format.empty() &&
        !is_among(options.format, "xlsx sites edges matrix")) {
      archive.fail(fmt::format("this is a workbook or a zip archive, but {} says {}",
                               mention("format"), options.format));
    }
    if (!source) return read_workbook(archive, options);
  } else {
    source = std::make_shared<Source>(path, std::move(bytes), options.encoding);
  }
  if (options.format == "xlsx")
    source->fail("this is not a workbook, as " + mention("format", "xlsx") + " says");
  RawInstance raw = read_pasted_text(source, options);
  if (!options.sheet.empty())
    raw.notices.push_back(
        fmt::format("{} has no effect: {} is not a workbook", mention("sheet"), printable(path)));
  return raw;
}

RawInstance read_grid(const std::shared_ptr<const Source>& cells, ReadOptions options) {
  require_known_format(options.format);
  if (options.format.empty()) options.format = "csv";
  return read_text(cells, options);
}

std::shared_ptr<const Source> open_table(const std::string& path, const ReadOptions& options,
                                         bool (*test)(const Source&, const ReadOptions&),
                                         std::string_view columns) {
  Bytes bytes = map_file(path);
  if (!is_zip_archive(bytes.view))
    return std::make_shared<Source>(path, std::move(bytes), options.encoding);
  ZipArchive archive(path, std::move(bytes));
  if (auto kml = kml_within(archive, options.encoding)) return kml;
  Workbook book(archive);
  const std::vector<Workbook::Sheet> sheets = sheets_to_try(archive, book, "");
  std::vector<std::shared_ptr<const Source>> found;
  for (const Workbook::Sheet& sheet : sheets) {
    std::shared_ptr<const Source> source = book.read(sheet).source;
    if (sheets.size() == 1 || test(*source, options)) found.push_back(std::move(source));
  }
  if (found.size() != 1) {
    archive.fail(fmt::format(
        "one sheet must have {}, but {}", columns,
        found.empty() ? "none has"
                      : fmt::format("{} have; save the right one as CSV", found.size())));
  }
  return found[0];
}

}  // namespace cmst::io
