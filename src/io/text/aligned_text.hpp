#pragma once

// In text that is laid out with spaces, a space may part two cells or stand within one.

#include <functional>
#include <memory>
#include <vector>

#include "io/text/header.hpp"
#include "io/text/source.hpp"

namespace cmst::io {

using HeaderTest = std::function<bool(const Header&)>;

/// The ways to group the words of the line at `where` into names.
std::vector<Header> header_groupings(const Source& source, const char* where);

/// The table whose cells are parted by tabs or by several spaces.
std::shared_ptr<const Source> split_at_gaps(const Source& source);

/// The table from its header at `where` on, with its words grouped so that the rows have the cells
/// of a header that passes the test. Null if each word is a cell, or if no grouping fits.
std::shared_ptr<const Source> regroup_words(const Source& source, const char* where,
                                            const HeaderTest& accept);

}  // namespace cmst::io
