#include "io/gdal/gis_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <utility>

#include "io/document/zip_archive.hpp"
#include "io/text/text.hpp"
#include "model/errors.hpp"

namespace cmst::io {
namespace {

constexpr std::string_view kShapefile = "a shapefile";
constexpr std::string_view kZippedShapefile = "a zipped shapefile";
constexpr std::string_view kGeoPackage = "a GeoPackage";

/// Empty for any other file. Only these go to GDAL, since some of its other formats, such as VRT,
/// would have it open further files or addresses.
std::string_view gis_format_of(const std::string& path, const Bytes& bytes) {
  using namespace std::string_view_literals;
  if (bytes.view.starts_with("\0\0\x27\x0A"sv)) return kShapefile;
  if (bytes.view.starts_with("SQLite format 3\0"sv)) return kGeoPackage;
  if (bytes.view.starts_with("fgb\x03"
                             "fgb\0"sv))
    return "FlatGeobuf";
  if (!is_zip_archive(bytes.view) || !contains(bytes.view, ".sh")) return {};
  const auto is_shapefile = [](const std::string& name) { return name.ends_with(".shp"); };
  return std::ranges::any_of(ZipArchive(path, bytes).names(), is_shapefile) ? kZippedShapefile : "";
}

}  // namespace

std::unique_ptr<GisFile> GisFile::open(const std::string& path, const Bytes& bytes,
                                       const std::string& encoding) {
  const std::string_view format = gis_format_of(path, bytes);
  if (format.empty()) return nullptr;
  return std::make_unique<GisFile>(path, bytes, std::string(format), encoding);
}

GisFile::GisFile(const std::string& path, const Bytes& bytes, std::string format,
                 std::string encoding)
    : path_(path),
      format_(std::move(format)),
      encoding_(std::move(encoding)),
      folder_(path, "reading " + format_),
      files_{path} {
  find_source(bytes);
  list_layers();
}

// GDAL gets the file itself where it can, since it also reads those beside it: a shapefile's other
// parts, and the journal of a GeoPackage that is open in a GIS. Bytes from a pipe need a copy.
void GisFile::find_source(const Bytes& bytes) {
  namespace fs = std::filesystem;
  std::error_code missing;
  const bool on_disk = fs::is_regular_file(path_, missing) && map_file(path_).view == bytes.view;
  source_ = fs::absolute(path_);
  if (format_ == kZippedShapefile) {
    source_ = folder_.put("copy.shp.zip", bytes.view);
  } else if (format_ != kShapefile) {
    if (!on_disk)
      source_ = folder_.put(format_ == kGeoPackage ? "copy.gpkg" : "copy.fgb", bytes.view);
  } else if (!on_disk) {
    fail("a shapefile is several files, so it must be given by the path of its .shp");
  } else {
    const bool capitals = fs::path(path_).extension() == ".SHP";
    for (const auto& [small, large] :
         {std::pair{".shx", ".SHX"}, {".dbf", ".DBF"}, {".prj", ".PRJ"}, {".cpg", ".CPG"}}) {
      const std::string part = fs::path(path_).replace_extension(capitals ? large : small);
      if (fs::exists(part, missing)) {
        files_.push_back(part);
      } else if (is_among(small, ".shx .dbf")) {
        fail(fmt::format("the shapefile's part {} is missing", printable(part)));
      }
    }
  }
}

void GisFile::list_layers() {
  const std::string listing = folder_.run({"ogrinfo", "-ro", "-so", "-al", "-nomd", source_});
  for (std::string_view rest = listing; !rest.empty();) {
    std::string_view line = take_line(rest);
    if (take_any(line, {"Layer name: "})) {
      layers_.push_back({std::string(line), "", {}});
    } else if (layers_.empty()) {
      continue;
    } else if (layers_.back().geometry.empty() && take_any(line, {"Geometry: "})) {
      layers_.back().geometry = lower(line);
    } else if (line == "Feature Count: 0") {
      layers_.back().empty = true;
    } else if (line == "Layer SRS WKT:") {
      std::string definition(take_line(rest));
      while (rest.starts_with(' ')) definition += trim(take_line(rest));
      // A GeoPackage must name some system, and has stand-ins for the lack of one.
      if (contains(definition, '[') && !contains(definition, "CRS[\"Undefined "))
        layers_.back().crs = CoordinateSystem(definition);
    }
  }
}

std::vector<GisFile::Layer> GisFile::layers(std::string_view shape, const std::string& name) const {
  std::vector<Layer> found;
  for (const Layer& layer : layers_) {
    if (layer.name == name) return {layer};
    const bool mixed =
        layer.geometry.starts_with("unknown") || contains(layer.geometry, "collection");
    const bool fits = contains(layer.geometry, shape) || mixed ||
                      (shape == "polygon" && contains(layer.geometry, "surface"));
    if (name.empty() ? fits && !layer.empty : fold(layer.name) == fold(name))
      found.push_back(layer);
  }
  if (!found.empty()) return found;
  fail(fmt::format("no layer {}; the layers are {}",
                   name.empty() ? fmt::format("has {}s", shape) : "is called " + quote(name),
                   layers_.empty() ? "none" : quote_names(layers_)));
}

std::shared_ptr<const Source> GisFile::as_geojson(const Layer& layer,
                                                  const CoordinateSystem& system) const {
  std::vector<std::string> command = {"ogr2ogr", "-f",   "GeoJSON",          "-dim",
                                      "XY",      "-nlt", "CONVERT_TO_LINEAR"};
  // A GeoPackage's key is a column that users see, and may be all that names a site.
  if (format_ == kGeoPackage) command.emplace_back("-preserve_fid");
  if (format_ != kGeoPackage && !encoding_.empty())
    command.insert(command.end(), {"-oo", "ENCODING=" + encoding_});
  if (layer.crs && !system.definition().empty() && system != layer.crs)
    command.insert(command.end(), {"-t_srs", system.definition()});
  command.insert(command.end(), {"/vsistdout/", source_});
  if (layers_.size() > 1) {
    if (layer.name.starts_with('-'))
      fail(fmt::format("GDAL would take the layer {} for an option; rename it", quote(layer.name)));
    command.push_back(layer.name);
  }
  const std::string name = layers_.size() > 1 ? path_ + ':' + layer.name : path_;
  return std::make_shared<const Source>(name, Bytes(folder_.run(std::move(command))), encoding_);
}

void GisFile::fail(std::string_view cause) const {
  throw InputError(fmt::format("{}: {}", printable(path_), cause));
}

std::string quote_names(const std::vector<GisFile::Layer>& layers) {
  std::vector<std::string> names;
  names.reserve(layers.size());
  for (const GisFile::Layer& layer : layers) names.push_back(layer.name);
  return quote_all(names);
}

FileAndLayer::FileAndLayer(const std::string& text) : path(text) {
  std::error_code missing;
  if (std::filesystem::exists(text, missing)) return;
  for (std::size_t at = text.find(':'); at != std::string::npos; at = text.find(':', at + 1)) {
    if (!std::filesystem::is_regular_file(text.substr(0, at), missing)) continue;
    path = text.substr(0, at);
    layer = text.substr(at + 1);
    return;
  }
}

}  // namespace cmst::io
