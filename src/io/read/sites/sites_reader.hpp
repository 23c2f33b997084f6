#pragma once

#include "io/read/base/reader.hpp"

namespace cmst::io {

extern const Reader kSitesReader;

}  // namespace cmst::io
