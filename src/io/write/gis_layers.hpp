#pragma once

// How layers reach GDAL: each as a CSV file, and all described by one VRT file, which is GDAL's
// way to give columns their types.

#include <string>
#include <vector>

#include "io/coordinate_system.hpp"
#include "io/gdal/programs.hpp"
#include "io/plane.hpp"
#include "io/write/records.hpp"

namespace cmst::io {

struct GisLayer {
  Records records;
  /// "Point", "LineString", "Polygon", or "Unknown" for a mix.
  std::string geometry;
  /// For each row its shape in WKT, and its style in GDAL's notation.
  std::vector<std::string> shapes = {};
  std::vector<std::string> styles = {};
};

/// Such as "0 0, 400 310", for between the brackets of WKT.
std::string wkt_points(const std::vector<Point>& points);

/// Writes the layers into the folder, and returns the path for GDAL to open.
std::string hand_to_gdal(const GdalFolder& folder, const std::vector<GisLayer>& layers,
                         const CoordinateSystem& system);

}  // namespace cmst::io
