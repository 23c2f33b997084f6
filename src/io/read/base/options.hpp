#pragma once

#include <optional>
#include <string>

#include "io/text/decimal.hpp"

namespace cmst::io {

/// What the user says about an instance. An empty text leaves the choice to the file.
struct ReadOptions {
  enum class Symmetrize { kRefuse, kMin, kMax };

  /// The name of the format.
  std::string format;
  /// ROLE=NAME,... for the columns of a table.
  std::string columns;
  /// The entry that stands for no edge; "none" says that zeros are costs.
  std::string no_edge;
  /// A workbook's sheet, by name or by number from 1.
  std::string sheet;
  /// An instance in a bundle.
  std::string name;
  /// A decimal number in the user's units.
  std::string capacity;
  /// The root's label.
  std::string root;
  /// The decimals to which costs are rounded.
  std::optional<int> decimals;
  /// Which direction counts where a matrix is not symmetric.
  Symmetrize symmetrize = Symmetrize::kRefuse;
  /// The path of a file of demands.
  std::string demands;
  /// The encoding of files that are neither UTF-8 nor UTF-16, by its iconv name.
  std::string encoding;
  /// For tables whose numbers do not show it.
  DecimalMark decimal_mark = DecimalMark::kUnknown;
};

}  // namespace cmst::io
