#pragma once

#include <string>
#include <vector>

#include "io/coordinate_system.hpp"
#include "io/plane.hpp"

namespace cmst::io {

/// The points in another coordinate system, by GDAL. Both systems have a definition(), and in
/// degrees x is the longitude. Throws InputError, which names the points' file `path`.
std::vector<Point> transform_by_gdal(const std::string& path, const std::vector<Point>& points,
                                     const CoordinateSystem& from, const CoordinateSystem& to);

}  // namespace cmst::io
