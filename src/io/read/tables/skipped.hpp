#pragma once

// What the readers of tables and matrices pass over or assume goes on record, so that nothing that
// matters is dropped in silence.

#include "io/read/base/raw_instance.hpp"
#include "io/text/table.hpp"

namespace cmst::io {

/// Makes a leftover of the current row's cells from this column on.
void leave_row(const Table& table, std::vector<Leftover>& leftovers, int column = 0);

/// Makes a leftover of each row above `body`, and of each comment anywhere. Moves the table.
void leave_titles_and_comments(Table& table, const char* body, std::vector<Leftover>& leftovers);

/// Says that the current row is skipped as a total, and makes a leftover of it.
void skip_total(const Table& table, RawInstance& raw);

/// Records what was assumed about the numbers that have been read.
void note_assumptions(const Table& table, RawInstance& raw);

}  // namespace cmst::io
