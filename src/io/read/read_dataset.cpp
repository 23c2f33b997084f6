#include "io/read/read_dataset.hpp"

#include <fmt/format.h>

#include <filesystem>
#include <utility>

#include "io/describe.hpp"
#include "io/read/readers.hpp"
#include "io/text/files.hpp"
#include "io/text/labels.hpp"
#include "io/text/text.hpp"
#include "model/errors.hpp"

namespace cmst::io {
namespace {

// The labels of a matrix may happen to be X and Y, but then they come again down its side, or it
// is square with one value all along its diagonal.
bool heads_matrix(Table& table, const Header& header) {
  std::vector<std::string> names;
  for (int column = 0; column < header.width(); ++column) {
    if (!header.name(column).empty()) names.push_back(header.name(column));
  }
  const LabelIndex index(names);
  std::size_t rows = 0;
  bool labelled = true;
  bool has_diagonal = names.size() > 4;
  std::string diagonal;
  for (; (labelled || has_diagonal) && table.next(); ++rows) {
    labelled &= index.find(table.cell(table.first_filled())) != kNoVertex;
    if (rows == 0) diagonal = table.cell(0);
    has_diagonal &= table.cell(static_cast<int>(rows)) == diagonal;
  }
  if (rows == names.size()) return labelled || has_diagonal;
  return labelled && rows > 1 && rows + 1 == names.size();
}

RawInstance read_any_format(const Source& source, const ReadOptions& options) {
  const std::string_view text = source.text();
  if (trim(text).starts_with('{') || trim(text).starts_with("<?xml") ||
      trim(text).starts_with("<!")) {
    source.fail("this is JSON, XML or HTML; an instance is an OR-Library, TSPLIB or CSV file");
  }
  if (is_tsplib(text)) return read_tsplib(source, options);
  std::string_view rest = trim(text);
  const bool names_columns = Header({take_word(rest), take_word(rest)}).names_sites();
  if (!names_columns && is_orlib(text)) return read_orlib(source, options);

  Table table(source, options.decimal_mark);
  const auto accept = [](const Header& row) { return row.names_sites() || row.names_edges(); };
  const std::optional<Header> header = table.find_header(accept);
  const bool matrix = !header || heads_matrix(table, *header);
  table.rewind();
  if (matrix) return read_matrix(table, options);
  table.find_header(accept);
  const bool edges = header->names_edges() && (header->has(Role::kCost) || !header->names_sites());
  return edges ? read_edges(table, *header, options) : read_sites(table, *header);
}

// The file beside the instance that has this name, in any letter case and with any extension.
std::string find_beside(const Source& source, const std::filesystem::path& name) {
  const std::filesystem::path folder = std::filesystem::path(source.path()).parent_path();
  std::error_code error;
  if (std::filesystem::exists(folder / name, error)) return folder / name;
  std::string found;
  for (const auto& entry : std::filesystem::directory_iterator(folder / ".", error)) {
    if (lower(entry.path().stem().string()) != name.stem()) continue;
    const std::string path = folder / entry.path().filename();
    if (found.empty() || path < found) found = path;
  }
  if (found.empty()) {
    source.fail(
        fmt::format("the header counts the root, as in a cm instance, so demands are "
                    "needed: put {} beside this file, or give --demands",
                    name.string()));
  }
  return found;
}

Dataset dataset_from(const std::string& path, Bytes bytes, const ReadOptions& options) {
  if (options.decimals && (*options.decimals < 0 || *options.decimals > kMaxDecimals)) {
    throw InputError(
        fmt::format("--decimals is from 0 to {}, not {}", kMaxDecimals, *options.decimals));
  }
  const Source source(path, std::move(bytes), options.encoding);
  RawInstance raw = read_any_format(source, options);
  if (!source.notice().empty()) raw.notices.push_back(source.notice());
  if (raw.name.empty()) raw.name = std::filesystem::path(path).stem();
  if (!options.name.empty() && !raw.chosen_by_name && lower(options.name) != lower(raw.name)) {
    raw.notices.push_back(
        fmt::format("--name {} has no effect: the file holds one instance", quote(options.name)));
  }

  std::string demands_path = options.demands;
  if (demands_path.empty() && !raw.demands_file.empty()) {
    demands_path = find_beside(source, raw.demands_file);
    raw.notices.push_back("the demands are from " + printable(demands_path));
  }
  std::optional<Source> demands;
  if (!demands_path.empty()) {
    demands.emplace(demands_path, map_file(demands_path), options.encoding);
    if (!demands->notice().empty()) raw.notices.push_back(demands->notice());
    read_demands(*demands, options, raw);
  }

  Dataset dataset = assemble(source, std::move(raw), options);
  dataset.sources.push_back(path);
  if (demands) dataset.sources.push_back(demands_path);
  return dataset;
}

}  // namespace

Dataset read_dataset(const std::string& path, const ReadOptions& options) {
  return dataset_from(path, map_file(path), options);
}

Dataset parse_dataset(const std::string& path, std::string bytes, const ReadOptions& options) {
  return dataset_from(path, Bytes(std::move(bytes)), options);
}

}  // namespace cmst::io
