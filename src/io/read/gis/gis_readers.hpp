#pragma once

// The formats of maps and of wind farm planning.

#include "io/read/base/reader.hpp"

namespace cmst::io {

extern const Reader kGeojsonReader;
extern const Reader kKmlReader;
extern const Reader kWindioReader;

}  // namespace cmst::io
