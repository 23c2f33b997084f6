#pragma once

// The parts of the reader of windIO. All throw InputError.

#include <string>
#include <vector>

#include "io/document/windio_farm.hpp"
#include "io/read/base/raw_instance.hpp"

namespace cmst::io {

double windio_coordinate(const WindioNode& node);
/// The points of a map with the lists x and y.
std::vector<Point> windio_points(const WindioNode& coordinates);

/// Sets the zones from a site's boundaries and exclusions, in the coordinate system `crs` of the
/// farm.
void read_windio_zones(const WindioNode& site, const std::string& crs, RawInstance& raw);

/// Sets the cables from those of an electrical_collection_array, or says in a notice why it cannot.
void read_windio_cables(const WindioNode& cables, bool own_demands, RawInstance& raw);

}  // namespace cmst::io
