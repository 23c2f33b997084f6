#pragma once

#include "io/read/base/reader.hpp"
#include "io/text/table.hpp"
#include "io/text/text.hpp"

namespace cmst::io {

extern const Reader kEdgesReader;

/// For a file that no reader took for its own. Throws InputError, with what a table of it lacks.
[[noreturn]] void explain_misfit(const Source& source, const ReadOptions& options);

/// Whether a cell in a column of limits or costs states none, as an empty one and "n/a" do.
inline bool says_nothing(std::string_view cell) {
  return cell.empty() || is_among(lower(cell), "- na n/a nan null none inf");
}

/// The demand in a cell, which may be empty.
Demand read_demand(Table& table, int column);

/// Whether a table has a header with a column of demands.
bool names_demands(const Source& source, const ReadOptions& options);

/// Replaces the raw instance's demands by a table of labels and demands, or by a list of numbers.
void read_demands(const Source& source, const ReadOptions& options, RawInstance& raw);

}  // namespace cmst::io
