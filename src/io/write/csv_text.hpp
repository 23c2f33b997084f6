#pragma once

#include <string>
#include <string_view>

namespace cmst::io {

/// A user's text as a cell that a spreadsheet takes for neither a formula nor several cells.
std::string csv_cell(std::string_view label);

/// Excel takes a file for UTF-8 only if it has a byte-order mark, which ASCII can do without.
std::string mark_unicode(std::string text);

}  // namespace cmst::io
