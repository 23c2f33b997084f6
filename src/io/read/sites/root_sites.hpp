#pragma once

// How the two files are read when the roots stand in a file of their own.

#include <functional>
#include <memory>

#include "io/read/base/raw_instance.hpp"

namespace cmst::io {

/// The options for the first file. Those that name roots are for the second.
ReadOptions options_for_terminals(ReadOptions options);

/// Reads the second file with those of the options that suit it. The result's roots are all its
/// sites, unless it marks some or the options name some. Throws InputError.
std::shared_ptr<RawInstance> read_roots(const ReadOptions& options,
                                        const std::function<RawInstance(const ReadOptions&)>& read);

}  // namespace cmst::io
