#pragma once

// The YAML formats of wind farm planning.

#include "io/read/base/reader.hpp"

namespace cmst::io {

/// It also says what is wrong with YAML that is neither.
extern const Reader kWindioReader;
extern const Reader kOptiwindnetReader;

}  // namespace cmst::io
