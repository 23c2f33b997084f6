#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "io/text/vocabulary.hpp"

namespace cmst::io {

class Table;

inline constexpr int kNoColumn = -1;

/// What --columns says: for some roles a column's name, its number from 1, or "none".
using ColumnChoices = std::map<Role, std::string>;

/// Throws InputError.
ColumnChoices parse_column_choices(std::string_view option);

/// A table's row of column names, and the roles that they suggest.
class Header {
 public:
  explicit Header(const std::vector<std::string_view>& cells);

  int width() const { return static_cast<int>(columns_.size()); }
  const ColumnName& operator[](int column) const { return columns_[column]; }
  const std::string& name(int column) const { return columns_[column].text; }
  bool is_nameless() const;
  /// The name in quotes, or else the number.
  std::string title(int column) const;
  /// The titles of all columns.
  std::string list() const;

  /// How well the best column fits the role, and the worse of two roles.
  Fit fit(Role role) const;
  Fit fit(Role one, Role other) const;
  bool has(Role role) const { return fit(role) != kNoFit; }
  Fit fit_for_sites() const;
  bool names_sites() const { return fit_for_sites() != kNoFit; }
  bool names_edges() const;
  /// The columns that fit the role, the best first.
  std::vector<int> fitting(Role role) const;
  /// The column whose name fits the role best, or kNoColumn. If two fit equally, fails the table.
  int column(Role role, const Table& table) const;

  /// Gives the role to this column alone, or to none.
  void assign(Role role, int column);
  /// Assigns the roles. Returns the first choice that names no column, or null.
  const ColumnChoices::value_type* choose(const ColumnChoices& choices);

 private:
  void pair_ends();
  int find(const std::string& name_or_number) const;

  std::vector<ColumnName> columns_;
};

}  // namespace cmst::io
