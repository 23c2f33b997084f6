#include "io/read_tree/read_tree.hpp"

#include <fmt/format.h>

#include "io/document/windio_farm.hpp"
#include "io/gdal/gis_file.hpp"
#include "io/laid.hpp"
#include "io/read_tree/tree_readers.hpp"
#include "io/text/mention.hpp"
#include "io/text/text.hpp"
#include "model/errors.hpp"
#include "model/rings.hpp"
#include "rules/detours.hpp"

namespace cmst::io {
namespace {

// A list that Python has printed is often no JSON, for its quotes, its None or its lack of commas.
bool is_strict_json(std::string_view text) {
  text = trim(text);
  if (!text.starts_with('[')) return text.starts_with('{');
  if (text.find_first_of("{\"") != std::string_view::npos) return true;
  return text.find_first_of("'(N") == std::string_view::npos &&
         (contains(text, ',') || !contains(text, ' '));
}

StatedTree read_stated(const std::string& path, Bytes bytes, const Dataset& dataset,
                       const std::string& format) {
  if (!format.empty() && !is_among(format, "edges parents groups")) {
    throw InputError(fmt::format("{} is edges, parents or groups, not {}", mention("tree-format"),
                                 quote(format)));
  }
  if (const auto file = GisFile::open(path, bytes, dataset.encoding)) {
    const std::vector<GisFile::Layer> lines = file->layers("line");
    if (lines.size() > 1)
      file->fail("a tree is one layer of lines, but there are " + quote_names(lines));
    const CoordinateSystem system = dataset.on_globe ? dataset.crs.of_places() : dataset.crs;
    return read_json_tree(*file->as_geojson(lines[0], system), dataset, format);
  }
  return read_stated_tree(Source(path, std::move(bytes), dataset.encoding), dataset, format);
}

}  // namespace

bool is_document(const Source& source) {
  return source.grid() == nullptr && (is_strict_json(source.text()) || is_windio(source.text()));
}

StatedTree read_stated_tree(const Source& source, const Dataset& dataset,
                            const std::string& format) {
  const std::string_view text = source.text();
  if (is_strict_json(text) && !has_yaml_key(text, "electrical_collection_array"))
    return read_json_tree(source, dataset, format);
  return is_windio(text) ? read_windio_tree(source, dataset)
                         : read_text_tree(source, dataset, format);
}

CheckedTree read_tree(const std::string& path, const Dataset& dataset, const TreeOptions& options) {
  return judge_tree(read_stated(path, map_file(path), dataset, options.format), dataset,
                    options.as_drawn);
}

CheckedTree parse_tree(const std::string& path, std::string bytes, const Dataset& dataset,
                       const TreeOptions& options) {
  return judge_tree(read_stated(path, Bytes(std::move(bytes)), dataset, options.format), dataset,
                    options.as_drawn);
}

CheckedTree check_parents(const Parents& parent, const Dataset& dataset) {
  return check_saved_tree({parent}, dataset);
}

CheckedTree check_saved_tree(const Tree& tree, const Dataset& dataset) {
  const Problem& problem = dataset.problem;
  const bool bent = !tree.detours.empty() && allows_detours(dataset) &&
                    rules::check_layout(problem, tree).valid();
  const std::optional<Dataset> laid = bent ? std::optional(as_laid(dataset, tree)) : std::nullopt;
  const auto label = [&](Vertex v) {
    return v >= 0 && v < problem.size() ? dataset.labels[v] : fmt::format("number {}", v);
  };
  const auto edge = [&](Vertex u, Vertex v) {
    return StatedEdge{
        .from = label(u), .to = label(v), .route = laid ? laid->route(u, v) : std::vector<Point>()};
  };
  StatedTree stated;
  for (Vertex v = 0; v < std::ssize(tree.parent); ++v) {
    if (tree.parent[v] != kNoVertex) stated.edges.push_back(edge(tree.parent[v], v));
  }
  if (bent && has_rings(problem)) {
    stated.closing_edges.emplace();
    for (const auto [root, last] : closing_edges(problem, tree.parent))
      stated.closing_edges->push_back(edge(root, last));
  }
  return judge_tree(stated, dataset);
}

Tree require_valid(const std::string& path, CheckedTree checked) {
  if (checked.tree.exists()) return std::move(checked.tree);
  throw InputError(fmt::format("{}: the tree is not valid: {}", printable(path),
                               checked.valid() ? "it keeps the rules only on its drawn routes"
                                               : checked.violations[0].text));
}

Tree read_valid_tree(const std::string& path, const Dataset& dataset, const std::string& format) {
  StatedTree stated = read_stated(path, map_file(path), dataset, format);
  stated.claims = {};
  return require_valid(path, judge_tree(stated, dataset));
}

}  // namespace cmst::io
