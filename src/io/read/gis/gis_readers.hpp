#pragma once

// The formats of maps.

#include "io/read/base/reader.hpp"

namespace cmst::io {

extern const Reader kGeojsonReader;
extern const Reader kKmlReader;

}  // namespace cmst::io
