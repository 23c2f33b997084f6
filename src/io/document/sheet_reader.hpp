#pragma once

// From the XML of one worksheet to its cells.

#include <memory>
#include <string>
#include <vector>

#include "io/document/number_format.hpp"
#include "io/document/xml.hpp"

namespace cmst::io {

/// What the sheets of a workbook have in common.
struct SharedParts {
  /// All shared strings in a row, and where each ends.
  std::string strings;
  std::vector<std::uint32_t> string_ends;
  /// For each style.
  std::vector<NumberFormat> formats;
  bool from_1904 = false;
  /// Whether the program that wrote it leaves the formulas to the one that opens it.
  bool awaits_calculation = false;
};

/// The text of a shared or an inline string.
std::string string_in(XmlElement item);

/// Puts a sheet's cells into the grid, and returns notices on what counts there but cannot be seen.
/// A formula counts by the value that was saved with it. Throws InputError.
std::vector<std::string> read_sheet(const Source& xml, const SharedParts& shared,
                                    GridBuilder& grid);

}  // namespace cmst::io
