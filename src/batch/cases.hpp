#pragma once

// The user's list of cases: a table with a column `file`, columns that are options of `solve`, and
// any others.

#include <string>
#include <vector>

#include "core/options.hpp"

namespace cmst::batch {

struct Column {
  /// As the user wrote it.
  std::string name;
  /// Null for a column that is only carried into the table of results.
  const core::Option* option = nullptr;
  /// The folder that paths in this column start from.
  std::string folder = {};
};

struct Case {
  /// One for each column. An empty cell leaves its option out.
  std::vector<std::string> cells;
  /// Such as "line 3".
  std::string place;
  /// Why the case cannot be run; empty if nothing speaks against it.
  std::string fault = {};
};

struct Cases {
  std::vector<Column> columns;
  std::vector<Case> rows;
  std::vector<std::string> notices;
};

/// Stands for the column `file`, so that it is treated like every option that names a file.
const core::Option& file_option();

/// The option of `solve` that a column's name means, as `time_limit` or `--time-limit`; or null.
const core::Option* option_named(std::string_view name);

/// Paths in the list start from `folder`. A fault of one row stays with that row. Throws
/// InputError for a fault of the whole list, such as a column that looks like a misspelt option.
Cases read_cases(const std::string& path, const std::string& folder);

}  // namespace cmst::batch
