#pragma once

// The files of --cables, --zones and --links. The readers throw InputError.

#include "io/gdal/gis_file.hpp"
#include "io/read/base/raw_instance.hpp"

namespace cmst::io {

/// Whether a table has the header of cables, or of zones.
bool names_cables(const Source& source, const ReadOptions& options);
bool names_zones(const Source& source, const ReadOptions& options);

/// Sets the raw instance's cables from rows of capacity, price and perhaps name.
void read_cables(const Source& source, const ReadOptions& options, RawInstance& raw);

/// Sets its zones from rows of zone, kind and two coordinates, or from GeoJSON.
void read_zones(const Source& source, const ReadOptions& options, RawInstance& raw);

/// The same from the layer with this name, or without a name from all layers of polygons.
void read_zones(const GisFile& file, const std::string& layer, RawInstance& raw);

bool names_links(const Source& source, const ReadOptions& options);

/// The links, sorted, from rows of from, to, rule and perhaps capacity and cost, or from a result.
/// The dataset has its labels, and gets the notices.
std::vector<StatedLink> read_links(const Source& source, const ReadOptions& options,
                                   const RawInstance& raw, Dataset& dataset);

}  // namespace cmst::io
