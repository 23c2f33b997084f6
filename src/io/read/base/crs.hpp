#pragma once

#include <string_view>
#include <vector>

#include "io/read/base/raw_instance.hpp"

namespace cmst::io {

/// Takes the name of the points' coordinate system: an EPSG code in any spelling, or a PROJ string.
/// Returns whether they are longitudes and latitudes, into which it turns those of Web Mercator.
bool adopt_crs(std::string_view name, std::vector<Point>& points, RawInstance& raw);

}  // namespace cmst::io
