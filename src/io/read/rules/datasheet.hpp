#pragma once

#include <optional>
#include <vector>

#include "io/read/tables/named_table.hpp"

namespace cmst::io {

/// The columns that may state the most current of a type of cable, such as "Rating (A)".
std::vector<int> rating_columns(const Header& header);

/// The electrical columns of a table of cables, each in the unit that its name states. The
/// constructor and read() throw InputError.
class Datasheet {
 public:
  explicit Datasheet(NamedTable& named);

  /// Those that it has, of the voltage, the resistance and the reactance.
  std::vector<int> columns() const;
  /// The table's current row; nothing if there is no column of voltages.
  std::optional<StatedConductor> read(Table& table) const;

 private:
  struct Quantity {
    int column = kNoColumn;
    /// Turns its numbers into volts, or ohms a metre.
    double factor = 1;
  };

  Quantity voltage_;
  Quantity resistance_;
  Quantity reactance_;
};

}  // namespace cmst::io
