#include "io/text/made_table.hpp"

#include <fmt/format.h>

#include "io/text/decimal.hpp"
#include "io/text/text.hpp"
#include "model/errors.hpp"

namespace cmst::io {

void MadeTable::start_row(int number) {
  if (!origin_.numbers.empty()) rows_ += '\n';
  origin_.numbers.push_back(number);
  column_ = 0;
}

void MadeTable::move_to(int column) {
  if (rows_.size() > kMaxExpandedBytes) {
    throw InputError(fmt::format("{}: the table expands past the limit of {} MiB", printable(path_),
                                 kMaxExpandedBytes >> 20U));
  }
  if (column > column_) rows_.append(column - column_, ',');
  column_ = column;
}

void MadeTable::put_text(int column, std::string_view text) {
  move_to(column);
  rows_ += '"';
  for (const char c : compose_accents(text)) {
    rows_.append(c == '"' ? 2 : 1, c == '\n' || c == '\r' || c == '\0' ? ' ' : c);
  }
  rows_ += '"';
}

void MadeTable::put_number(int column, std::string_view digits) {
  if (!parse_decimal(digits)) return put_text(column, digits);
  move_to(column);
  rows_ += digits;
}

std::shared_ptr<const Source> MadeTable::finish() {
  return std::make_shared<const Source>(std::move(path_), std::move(origin_), std::move(rows_));
}

}  // namespace cmst::io
