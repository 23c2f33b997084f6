#pragma once

#include "io/read/raw_instance.hpp"
#include "io/text/table.hpp"

namespace cmst::io {

// One reader for each format. All throw InputError.

bool is_orlib(std::string_view text);
RawInstance read_orlib(const Source& source, const ReadOptions& options);

bool is_tsplib(std::string_view text);
RawInstance read_tsplib(const Source& source, const ReadOptions& options);

/// Each takes a table whose current row is its header.
RawInstance read_sites(Table& table, const Header& header);
RawInstance read_edges(Table& table, const Header& header, const ReadOptions& options);

/// Takes a table at its start.
RawInstance read_matrix(Table& table, const ReadOptions& options);

/// The demand in a cell, which may be empty.
Demand read_demand(Table& table, int column);

/// Replaces the raw instance's demands by a table of labels and demands, or by a list of numbers.
void read_demands(const Source& source, const ReadOptions& options, RawInstance& raw);

}  // namespace cmst::io
