#pragma once

// Tables in Python's notation. Those that make one throw InputError.

#include <memory>

#include "io/text/source.hpp"

namespace cmst::io {

/// [[0, 4], [4, 0]], as NumPy prints a matrix and JSON holds one.
bool is_nested_list(const Source& source);
std::shared_ptr<const Source> rows_of_nested_list(const Source& source);

/// Lines such as a b {'weight': 3}, from NetworkX's write_edgelist. The first names the columns.
bool has_attributes(const Source& source);
std::shared_ptr<const Source> rows_of_attributes(const Source& source);

}  // namespace cmst::io
