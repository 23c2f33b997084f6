// The layers of a GeoPackage or a shapefile: which of them hold the terminals and the roots.

#include <fmt/format.h>

#include <algorithm>

#include "io/read/gis/gis_readers.hpp"
#include "io/read/sites/root_sites.hpp"
#include "io/text/mention.hpp"
#include "io/text/text.hpp"
#include "io/text/vocabulary.hpp"

namespace cmst::io {
namespace {

using Layers = std::vector<GisFile::Layer>;

Layers layers_named_as_roots(Layers layers, bool roots) {
  std::erase_if(layers, [roots](const GisFile::Layer& layer) {
    return (root_word_in(layer.name) == RootWord::kSure) != roots;
  });
  return layers;
}

RawInstance read_layer(const GisFile& file, const GisFile::Layer& layer,
                       const ReadOptions& options) {
  const std::shared_ptr<const Source> text = file.as_geojson(layer);
  RawInstance raw = read_map(*text, options, "feature", [&](const FeatureVisitor& visit) {
    return visit_layer(*text, layer, visit);
  });
  raw.texts.push_back(text);
  raw.format = fmt::format("{}, layer {}", file.format(), quote(layer.name));
  if (text->assumed_encoding()) note_encoding(*text, raw);
  raw.needed_encoding = true;
  raw.included.assign(file.files().begin() + 1, file.files().end());
  return raw;
}

// A layer that is passed over may hold the roots, if those had to be guessed, or the zones.
void note_idle_layers(const GisFile& file, const std::vector<std::string>& used,
                      const ReadOptions& options, RawInstance& raw) {
  const bool has_zones = !options.rules.zones.empty();
  Layers idle = file.layers("");
  std::erase_if(idle, [&](const GisFile::Layer& layer) {
    return contains(used, layer.name) || (has_zones && !contains(layer.geometry, "point"));
  });
  if (idle.empty()) return;
  const auto has_points = [](const GisFile::Layer& layer) {
    return contains(layer.geometry, "point");
  };
  if (raw.root_is_guess && options.roots.empty() && std::ranges::any_of(idle, has_points)) {
    file.fail(
        fmt::format("no site is marked as the root, and the layers {} are not used; give {} or {}",
                    quote_names(idle), mention("roots", "FILE:LAYER"), mention("root")));
  }
  raw.notices.push_back(
      fmt::format("layers that are not used: {}{}", quote_names(idle),
                  has_zones ? "" : "; polygons are heeded only by " + mention("zones")));
}

}  // namespace

RawInstance read_layers(const GisFile& file, const ReadOptions& options) {
  const std::string& name = options.layer.empty() ? options.sheet : options.layer;
  const Layers points = file.layers("point");
  Layers wanted =
      name.empty() ? layers_named_as_roots(points, options.only_roots) : file.layers("point", name);
  if (wanted.empty()) wanted = points;
  if (wanted.size() > 1) {
    file.fail(fmt::format("several layers may hold the {}; choose with {} among {}",
                          options.only_roots ? "roots" : "sites",
                          options.only_roots ? mention("roots", "FILE:LAYER") : mention("layer"),
                          quote_names(wanted)));
  }
  Layers others = points;
  std::erase_if(others, [&](const GisFile::Layer& layer) { return layer.name == wanted[0].name; });
  const Layers roots = layers_named_as_roots(others, true);
  const bool settled = options.only_roots || !options.roots_file.empty();
  if (settled) return read_layer(file, wanted[0], options);
  if (roots.empty()) {
    RawInstance raw = read_layer(file, wanted[0], options);
    note_idle_layers(file, {wanted[0].name}, options, raw);
    return raw;
  }
  if (roots.size() > 1) {
    file.fail(fmt::format("several layers may hold the roots; choose with {} among {}",
                          mention("roots", "FILE:LAYER"), quote_names(roots)));
  }
  ReadOptions with_roots = options;
  with_roots.roots_file = file.path() + ':' + roots[0].name;
  RawInstance raw = read_layer(file, wanted[0], options_for_terminals(with_roots));
  raw.root_sites = read_roots(
      options, [&](const ReadOptions& for_roots) { return read_layer(file, roots[0], for_roots); });
  note_idle_layers(file, {wanted[0].name, roots[0].name}, options, raw);
  return raw;
}

}  // namespace cmst::io
