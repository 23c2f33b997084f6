#pragma once

// The list of formats, and the containers that may stand between a file and its text.

#include <memory>
#include <string>

#include "io/read/base/raw_instance.hpp"
#include "io/text/files.hpp"

namespace cmst::io {

/// Reads an instance in whichever format accounts for it. Throws InputError.
RawInstance read_any(const std::string& path, Bytes bytes, const ReadOptions& options);

/// Reads an instance from typed cells, as a matrix, sites or edges. Throws InputError.
RawInstance read_grid(const std::shared_ptr<const Source>& cells, ReadOptions options);

/// The text of a file that goes with an instance, or the one sheet of a workbook that passes the
/// test, and so has what `columns` says. Throws InputError.
std::shared_ptr<const Source> open_table(const std::string& path, const ReadOptions& options,
                                         bool (*test)(const Source&, const ReadOptions&),
                                         std::string_view columns);

}  // namespace cmst::io
