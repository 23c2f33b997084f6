#pragma once

#include "io/read/base/raw_instance.hpp"

namespace cmst::io {

/// The one way from an instance as the user stated it, in a file or in memory, to a problem. It
/// applies the options, checks the numbers and scales them to integers, moves the roots to the
/// front, lays the routes, and attaches the rules. Throws InputError.
Dataset build(const Source& source, RawInstance raw, const ReadOptions& options);

}  // namespace cmst::io
