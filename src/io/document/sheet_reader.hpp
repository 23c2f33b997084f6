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
  std::vector<bool> struck;
  bool from_1904 = false;
  /// Whether the program that wrote it leaves the formulas to the one that opens it.
  bool awaits_calculation = false;
};

/// The text of a shared or an inline string.
std::string string_in(XmlElement item);

/// What counts in a sheet, though its author may not have meant it to.
struct SheetDoubts {
  std::vector<std::string> notices;
  /// Whether any row is hidden or struck through.
  bool about_rows = false;
};

/// Puts a sheet's cells into the grid. A formula counts by the value that was saved with it. Throws
/// InputError.
SheetDoubts read_sheet(const Source& xml, const SharedParts& shared, GridBuilder& grid);

}  // namespace cmst::io
