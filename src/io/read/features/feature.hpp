#pragma once

// The features of a map, in one form for GeoJSON, KML, WKT and GIS layers, and for sites and zones
// alike.

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "io/gdal/gis_file.hpp"
#include "io/read/base/raw_instance.hpp"

namespace cmst::io {

class ZipArchive;

struct Shapes {
  /// The outline, and then the holes.
  using Polygon = std::vector<std::vector<Point>>;

  std::vector<Point> points;
  std::vector<Polygon> polygons;
  /// What the format calls each shape that is no point, such as "LineString".
  std::vector<std::string> others;
  bool has_line = false;
  /// Why a point or a polygon is missing. That matters only to the reader who wants its kind.
  std::string point_fault;
  std::string polygon_fault;
};

struct Feature : Shapes {
  struct Property {
    std::string name;
    std::string text;
    bool is_number = false;
    /// Whether it stands within another property, a description or a style.
    bool nested = false;
  };

  /// Its place in the file, from 1.
  int number = 0;
  std::vector<Property> properties;
  bool hidden = false;
};

/// What a file says of all its features.
struct Layer {
  /// Unset if the file says nothing, and "none" if it says that there is no system.
  CoordinateSystem crs;
  std::vector<Leftover> leftovers;
  /// Whether the format calls for degrees where no system is named.
  bool usually_degrees = true;
};

/// A fault in a shape, which the caller places in its file.
struct BadShape {
  std::string cause;
};

/// Reads a shape, and keeps the cause if it is the first that fails.
template <class Read>
void keep_fault(std::string& fault, const Read& read) {
  try {
    read();
  } catch (const BadShape& bad) {
    if (fault.empty()) fault = bad.cause;
  }
}

/// Throws BadShape.
Point point_of(std::string_view x, std::string_view y);

/// Names are cut to this length where each of many features would repeat them.
inline constexpr std::size_t kLongestFeatureName = 200;

using FeatureVisitor = std::function<void(Feature&)>;

bool is_json(std::string_view text);
bool is_xml(std::string_view text);

/// Hands each feature of some file to the visitor.
using FeatureWalk = std::function<Layer(const FeatureVisitor&)>;

/// These throw InputError, also for a BadShape of the visitor's.
Layer visit_geojson(const Source& source, const FeatureVisitor& visit);
Layer visit_kml(const Source& source, const FeatureVisitor& visit);
Layer visit_layer(const Source& geojson, const GisFile::Layer& layer, const FeatureVisitor& visit);

/// A KMZ archive's first KML file, with the others in place of its links to them; else null.
std::shared_ptr<const Source> kml_within(ZipArchive& archive, const std::string& encoding);

/// The shapes of a table's cell in WKT or GeoJSON; none for other text. Sets `crs` if the cell
/// names one. Throws BadShape.
Shapes shapes_in_cell(std::string_view cell, CoordinateSystem& crs);
/// The same for GeoJSON alone.
Shapes shapes_in_json(std::string_view cell);

}  // namespace cmst::io
