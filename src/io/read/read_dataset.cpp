#include "io/read/read_dataset.hpp"

#include <fmt/format.h>

#include <filesystem>
#include <utility>

#include "io/read/base/build.hpp"
#include "io/read/held.hpp"
#include "io/read/read_any.hpp"
#include "io/read/rules/rule_readers.hpp"
#include "io/read/sites/root_sites.hpp"
#include "io/read/tables/table_readers.hpp"
#include "io/read/values.hpp"
#include "io/text/files.hpp"
#include "io/text/mention.hpp"
#include "io/text/text.hpp"
#include "model/errors.hpp"

namespace cmst::io {
namespace {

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
    source.fail(fmt::format(
        "the header counts the root, as in a cm instance, so demands are needed: put {} beside "
        "this file, or give {}; for a plain matrix with the root first, give {}",
        name.string(), mention("demands"), mention("format", "matrix")));
  }
  return found;
}

RawInstance read_raw(const std::string& path, Bytes bytes, const ReadOptions& options) {
  if (options.decimals && (*options.decimals < 0 || *options.decimals > kMaxDecimals)) {
    throw InputError(fmt::format("{} is from 0 to {}, not {}", mention("decimals"), kMaxDecimals,
                                 *options.decimals));
  }
  const auto cells = options.held ? options.held->instance.cells : nullptr;
  const ReadOptions first = options_for_terminals(options);
  RawInstance raw = cells ? read_grid(cells, first) : read_any(path, std::move(bytes), first);
  if (raw.name.empty()) raw.name = std::filesystem::path(path).stem();
  if (!options.name.empty() && !raw.chosen_by_name && lower(options.name) != lower(raw.name)) {
    raw.notices.push_back(fmt::format("{} {} has no effect: the file holds one instance",
                                      mention("name"), quote(options.name)));
  }
  raw.included.insert(raw.included.begin(), path);
  return raw;
}

void read_file_of_roots(const ReadOptions& options, RawInstance& raw) {
  if (const auto cells = held_table(options.roots_file, options)) {
    raw.root_sites =
        read_roots(options, [&](const ReadOptions& own) { return read_grid(cells, own); });
    return;
  }
  const FileAndLayer file(options.roots_file);
  const Bytes bytes = map_file(file.path);
  raw.root_sites = read_roots(options, [&](ReadOptions own) {
    own.layer = file.layer;
    return read_any(file.path, bytes, own);
  });
  raw.included.push_back(file.path);
  raw.included.insert(raw.included.end(), raw.root_sites->included.begin(),
                      raw.root_sites->included.end());
}

// Returns the files that were read; none if the zones are in no GIS file.
std::vector<std::string> read_layers_of_zones(const ReadOptions& options, RawInstance& raw) {
  const FileAndLayer named(options.rules.zones);
  std::error_code missing;
  // A pipe can be read only once.
  if (held_table(named.path, options) || !std::filesystem::is_regular_file(named.path, missing))
    return {};
  const auto file = GisFile::open(named.path, map_file(named.path), options.encoding);
  if (!file) return {};
  read_zones(*file, named.layer, raw);
  return file->files();
}

// Adds the files that the options name.
Dataset complete(const std::string& path, RawInstance raw, const ReadOptions& options) {
  const std::shared_ptr<const Source> source = raw.texts.front();
  std::string demands_path = options.demands;
  if (demands_path.empty() && !raw.demands_file.empty()) {
    demands_path = find_beside(*source, raw.demands_file);
    raw.notices.push_back("the demands are from " + printable(demands_path));
  }
  if (!options.roots_file.empty()) read_file_of_roots(options, raw);
  std::vector<std::string> sources = raw.included;
  const auto open = [&](const std::string& file, auto test, std::string_view columns) {
    std::shared_ptr<const Source> text = held_table(file, options);
    if (!text) text = open_table(sources.emplace_back(file), options, test, columns);
    note_encoding(*text, raw);
    raw.texts.push_back(text);
    return text;
  };
  if (!demands_path.empty()) {
    const std::string column =
        fmt::format("a column of demands ({} names it)", mention("columns", "demand=NAME"));
    read_demands(*open(demands_path, names_demands, column), options, raw);
  }
  const RuleOptions& rules = options.rules;
  if (!rules.cables.empty() && rules.cables != "none")
    read_cables(*open(rules.cables, names_cables, "the columns capacity and price"), options, raw);
  if (!rules.zones.empty() && rules.zones != "none") {
    const std::vector<std::string> files = read_layers_of_zones(options, raw);
    sources.insert(sources.end(), files.begin(), files.end());
    if (files.empty())
      read_zones(*open(rules.zones, names_zones, "the columns zone, kind, x and y"), options, raw);
  }
  if (!rules.links.empty()) {
    raw.read_links = [&options,
                      text = open(rules.links, names_links, "the columns from, to and rule")](
                         const RawInstance& instance, Dataset& dataset) {
      return read_links(*text, options, instance, dataset);
    };
  }
  if (!options.encoding.empty() && !raw.needed_encoding) {
    raw.notices.push_back(fmt::format("{} has no effect on {}, which is Unicode",
                                      mention("encoding"), printable(path)));
  }
  add_held_facts(options, raw);

  Dataset dataset = build(*source, std::move(raw), options);
  dataset.sources = std::move(sources);
  return dataset;
}

}  // namespace

Dataset read_dataset(const std::string& path, const ReadOptions& options) {
  return complete(path, read_raw(path, map_file(path), options), options);
}

Dataset parse_dataset(const std::string& path, std::string bytes, const ReadOptions& options) {
  return complete(path, read_raw(path, Bytes(std::move(bytes)), options), options);
}

Dataset dataset_of(const Values& values, const ReadOptions& options) {
  return complete(values.name, read_values(values, options), options);
}

}  // namespace cmst::io
