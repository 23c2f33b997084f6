#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "io/coordinate_system.hpp"
#include "io/gdal/programs.hpp"
#include "io/text/source.hpp"

namespace cmst::io {

/// A file whose layers GDAL reads for us: a GeoPackage, a shapefile, also in a zip archive, or
/// FlatGeobuf. All methods throw InputError.
class GisFile {
 public:
  struct Layer {
    std::string name;
    /// As GDAL calls its geometry, in lower case, such as "3d multi polygon".
    std::string geometry;
    /// Unset if the layer has none.
    CoordinateSystem crs;
    bool empty = false;
  };

  /// Null if these bytes are no such file. `encoding` is that of a shapefile's attributes.
  static std::unique_ptr<GisFile> open(const std::string& path, const Bytes& bytes,
                                       const std::string& encoding);
  GisFile(const std::string& path, const Bytes& bytes, std::string format, std::string encoding);

  const std::string& path() const { return path_; }
  /// Such as "a GeoPackage".
  const std::string& format() const { return format_; }
  /// The files on disk that it consists of.
  const std::vector<std::string>& files() const { return files_; }
  /// The layer with this name, or without a name all that may hold a "point", "line" or "polygon".
  std::vector<Layer> layers(std::string_view shape, const std::string& name = {}) const;
  /// A layer's features, in its own system or else in the one that is given.
  std::shared_ptr<const Source> as_geojson(const Layer& layer,
                                           const CoordinateSystem& system = {}) const;
  [[noreturn]] void fail(std::string_view cause) const;

 private:
  void find_source(const Bytes& bytes);
  void list_layers();

  std::string path_;
  std::string format_;
  std::string encoding_;
  GdalFolder folder_;
  /// What GDAL opens.
  std::string source_;
  std::vector<std::string> files_;
  std::vector<Layer> layers_;
};

/// The layers' names, for a message.
std::string quote_names(const std::vector<GisFile::Layer>& layers);

/// An option's FILE, which may be FILE:LAYER.
struct FileAndLayer {
  explicit FileAndLayer(const std::string& text);

  std::string path;
  /// Empty if there is a file whose name is the whole text.
  std::string layer;
};

}  // namespace cmst::io
