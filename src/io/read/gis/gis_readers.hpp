#pragma once

// The formats of maps.

#include "io/read/base/reader.hpp"
#include "io/read/features/feature.hpp"

namespace cmst::io {

extern const Reader kGeojsonReader;
extern const Reader kKmlReader;

/// The points among some features as sites. `unit` is what the format calls a feature.
RawInstance read_map(const Source& source, const ReadOptions& options, std::string unit,
                     const FeatureWalk& walk);

/// The sites of the layer that the options name, or else of the only one that may hold them. A
/// second layer with a name such as "substations" gives the roots. Throws InputError.
RawInstance read_layers(const GisFile& file, const ReadOptions& options);

}  // namespace cmst::io
