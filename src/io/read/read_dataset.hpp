#pragma once

#include <string>

#include "io/dataset.hpp"
#include "io/read/base/options.hpp"

namespace cmst::io {

/// Reads an instance, telling its format from its content. Throws InputError.
Dataset read_dataset(const std::string& path, const ReadOptions& options);

/// As read_dataset, for a file whose bytes are at hand.
Dataset parse_dataset(const std::string& path, std::string bytes, const ReadOptions& options);

struct Values;

/// As read_dataset, for an instance that was never a file.
Dataset dataset_of(const Values& values, const ReadOptions& options);

}  // namespace cmst::io
