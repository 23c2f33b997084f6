#pragma once

// A sheet stores dates, times and percentages as plain numbers. Only a cell's format tells them
// apart.

#include <string>
#include <string_view>

#include "io/text/grid.hpp"
#include "io/text/units.hpp"

namespace cmst::io {

struct TypedText {
  std::string text;
  CellType type = CellType::kText;
};

class NumberFormat {
 public:
  NumberFormat() = default;
  /// One of those that ECMA-376 numbers.
  explicit NumberFormat(int built_in);
  /// From a code such as "d. mmm".
  explicit NumberFormat(std::string_view code);

  /// What a stored number means under this format. Days count from 1900 or from 1904.
  TypedText apply(const std::string& digits, bool from_1904) const;
  /// The unit that it prints after the number, as 0.0 "MW" does; else null.
  const Unit* unit() const { return unit_; }

 private:
  CellType type_ = CellType::kNumber;
  /// 24 where hours, minutes and seconds are dressed up as an angle; -24 if that is south or west.
  int factor_ = 1;
  const Unit* unit_ = nullptr;
};

}  // namespace cmst::io
