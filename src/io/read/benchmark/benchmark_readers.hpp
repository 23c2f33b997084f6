#pragma once

// The formats of public collections of instances.

#include "io/read/base/reader.hpp"

namespace cmst::io {

extern const Reader kOrlibReader;
extern const Reader kTsplibReader;
extern const Reader kSolomonReader;
extern const Reader kSteinlibReader;
extern const Reader kDimacsReader;

}  // namespace cmst::io
