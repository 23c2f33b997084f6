#pragma once

// Which row of a table is its header, and what kind of table that makes it.

#include "io/read/base/options.hpp"
#include "io/text/table.hpp"

namespace cmst::io {

/// What a table's header, or else --columns, says that its rows are.
enum class TableKind { kUnnamed, kSites, kEdges };
TableKind kind_of_table(const Source& source, const ReadOptions& options);
/// As above, if `row`, the table's current row, were the header.
TableKind kind_of_row(const Table& table, const Header& row, const ColumnChoices& choices);

/// Whether a cell is a number, an angle or a point.
bool is_value(std::string_view cell);

/// The user's choices, but for the demand if that is in a file of its own. Throws InputError.
ColumnChoices choices_for_instance(const ReadOptions& options);

/// Whether a row is the header, given the choices.
using RowTest = bool (*)(Header, const ColumnChoices&);
bool heads_instance(Header header, const ColumnChoices& choices);

/// The row that passes the test, or else the one above the values, or else nameless columns, for
/// which `header_at` may be null. Leaves the table before the first row below it.
Header locate_header(Table& table, const ColumnChoices& choices, RowTest test,
                     const char*& header_at);

}  // namespace cmst::io
