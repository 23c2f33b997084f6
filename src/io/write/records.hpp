#pragma once

#include <string>
#include <vector>

namespace cmst::io {

/// A table for a writer to spell out: a sheet of a workbook, or a layer of a GIS file.
struct Records {
  struct Column {
    enum class Type { kText, kWhole, kReal };

    std::string name;
    Type type = Type::kText;
    /// Such as "m"; empty if it has none, or none is known.
    std::string unit = {};
  };

  /// Adds a column, with the cell that `cell_of` gives for each item.
  template <class Items, class CellOf>
  void add(Column column, const Items& items, const CellOf& cell_of) {
    columns.push_back(std::move(column));
    rows.resize(items.size());
    auto row = rows.begin();
    for (const auto& item : items) (row++)->push_back(cell_of(item));
  }

  std::string name;
  std::vector<Column> columns = {};
  /// Numbers are written as in JSON. An empty cell has no value.
  std::vector<std::vector<std::string>> rows = {};
};

}  // namespace cmst::io
