#pragma once

// The list of formats, and the containers that may stand between a file and its text.

#include <memory>
#include <string>

#include "io/read/base/raw_instance.hpp"
#include "io/text/files.hpp"

namespace cmst::io {

/// Reads an instance in whichever format accounts for it. Throws InputError.
RawInstance read_any(const std::string& path, Bytes bytes, const ReadOptions& options);

/// The text of a file of demands, or a workbook's sheet of them. Throws InputError.
std::shared_ptr<const Source> open_demands(const std::string& path, const ReadOptions& options);

}  // namespace cmst::io
