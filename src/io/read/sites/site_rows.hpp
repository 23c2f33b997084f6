#pragma once

// The parts of the reader of sites. Each looks at whole columns before it gives one a role.

#include <algorithm>
#include <string>
#include <vector>

#include "io/read/tables/named_table.hpp"
#include "io/text/text.hpp"

namespace cmst::io {

/// How far columns with no telling name are searched, each in full, for labels and for the root.
inline constexpr int kMostColumnsSearched = 200;

struct SiteRows {
  struct Row {
    const char* where;
    std::vector<std::string_view> cells;

    std::string_view operator[](int column) const {
      return column >= 0 && column < static_cast<int>(cells.size()) ? cells[column] : "";
    }
  };

  /// Whether a column has a filled cell, and each such passes the test.
  template <class Test>
  bool all_filled(int column, const Test& test) const {
    bool filled = false;
    for (const Row& row : rows) {
      if (!row[column].empty() && !test(row[column])) return false;
      filled |= !row[column].empty();
    }
    return filled;
  }
  bool is_used(int column) const { return contains(used, column); }
  /// The table, with this as its current row.
  Table& at(const Row& row) {
    named.table().go_to(row.where);
    return named.table();
  }

  NamedTable& named;
  const ReadOptions& options;
  RawInstance& raw;
  std::vector<Row> rows = {};
  std::vector<int> used = {};
};

/// Whether a name such as substation_lat or sub_x speaks of a site's root, and not of the site.
bool is_about_root(const ColumnName& name);

/// Sets the costs, the units and the places, and drops a last row of totals. All throw InputError.
void read_positions(SiteRows& sites, int demand_column);

/// Sets the labels, from a column that tells the sites apart.
void read_labels(SiteRows& sites);

/// Sets the roots, from a column that marks them.
void read_root(SiteRows& sites);

/// Sets the demands, if there is such a column.
void read_site_demands(SiteRows& sites, int column);

/// Sets the roots' own limits. The column of demands may turn out to hold those, and is then
/// replaced; returns the one that stands.
int read_root_limits(SiteRows& sites, int demand_column);

}  // namespace cmst::io
