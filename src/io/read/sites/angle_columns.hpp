#pragma once

#include "io/read/sites/site_rows.hpp"

namespace cmst::io {

/// Each site's longitude and latitude, from these two columns and those that hold their minutes,
/// seconds and hemispheres. Marks such columns as used, and names them. Throws InputError.
std::vector<Point> read_angles(SiteRows& sites, int longitude, int latitude,
                               std::string& longitude_title, std::string& latitude_title);

}  // namespace cmst::io
