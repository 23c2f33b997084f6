#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "io/read/base/raw_instance.hpp"
#include "io/read/tables/header_search.hpp"
#include "io/read/tables/skipped.hpp"

namespace cmst::io {

/// A table whose columns have roles, from its header and from --columns. It passes on only rows
/// whose cells surely stand under their names.
class NamedTable {
 public:
  /// Takes the row above the numbers for the header if it knows no better, and without one leaves
  /// the columns nameless. Throws InputError if a choice names no column.
  NamedTable(const Source& source, const ReadOptions& options, const ColumnChoices& choices,
             RowTest test = heads_instance);
  /// For rows without a header that start at `first_row`.
  NamedTable(const Source& source, const ReadOptions& options, const char* first_row,
             Header header);

  Table& table() { return *table_; }
  Header& header() { return header_; }
  int column(Role role) const { return header_.column(role, *table_); }

  /// Moves to the next row; false at the end. Throws InputError if its cells may have shifted.
  bool next();
  /// After the last row: gives the instance the skipped lines as notices and leftovers, and has it
  /// keep alive what it points into.
  void hand_over(RawInstance& raw);
  /// After the last number: checks the units and types of the columns that are used, and makes
  /// leftovers of the others. Returns whether the last notice names those. Throws InputError.
  bool account_for(const std::vector<int>& used, RawInstance& raw);
  /// The name above a column, with the unit that a column of units beside it gives. Goes back to
  /// before the first row.
  Heading heading(int column);

  /// Throws InputError with the cause, the columns and the choices that would settle it.
  [[noreturn]] void ask(std::string_view cause, std::string_view choices) const;

 private:
  enum Content : char { kNumbers = 1, kText = 2 };

  void regroup(const ReadOptions& options, const ColumnChoices& choices, RowTest test);
  void name_row_names();
  void widen_header();
  void note_rows_above();
  void require_cells();
  void require_one_table();
  void leave_stray_cells();
  std::string_view only_unit_in(int column);
  void require_values(const std::vector<int>& used);
  std::vector<Leftover> leftovers(const std::vector<int>& columns);
  bool may_be_short();
  bool only_notes_remain();
  char content_of(int column);

  std::shared_ptr<const Source> regrouped_;
  std::unique_ptr<Table> table_;
  Header header_{{}};
  const char* header_at_ = nullptr;
  const char* first_row_ = nullptr;
  int rows_ = 0;
  /// The columns in which the first row has values, and the empty cells of very wide rows.
  std::vector<int> valued_;
  std::int64_t blanks_ = 0;
  bool met_stray_numbers_ = false;
  /// For each column, filled when first needed.
  std::vector<char> contents_;
  std::vector<std::string> notices_;
  std::vector<Leftover> leftovers_;
};

}  // namespace cmst::io
