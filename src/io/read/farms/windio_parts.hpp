#pragma once

// The parts of the reader of windIO. All throw InputError.

#include <vector>

#include "io/document/windio_farm.hpp"
#include "io/read/farms/farm_parts.hpp"

namespace cmst::io {

/// The points of a map with the lists x and y, or of a list of points.
std::vector<Point> windio_points(const YamlNode& coordinates);

/// Sets the zones from a site's boundaries and exclusions. The farm is in the system `crs`.
void read_windio_site(const YamlNode& site, const CoordinateSystem& crs,
                      const std::vector<Point>& turbines, RawInstance& raw);

/// Sets the cables, or only the capacity, or says in a notice why it cannot. `metres` is the length
/// of the farm's unit.
void read_windio_cables(const WindioLayout& plant, double metres, bool own_demands,
                        RawInstance& raw);

/// Limits the load of each root by its substation's capacity, or says that it does not.
void read_substation_capacities(const WindioLayout& plant, const std::vector<YamlNode>& stations,
                                const ReadOptions& options, RawInstance& raw);

}  // namespace cmst::io
