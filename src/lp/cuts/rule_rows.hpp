#pragma once

#include <functional>
#include <vector>

#include "lp/base/effort.hpp"
#include "lp/base/row.hpp"
#include "lp/base/support.hpp"

namespace cmst::lp {

/// The rules' most violated limits, as rows.
std::vector<RowPtr> separate_rule_rows(const Network& network, std::span<const Share> solution,
                                       bool true_loads, Effort& effort);

/// The row that a solution has none of the columns' links that are `barred`.
RowPtr barring_row(const Network& network, std::span<const ColumnPtr> columns,
                   const std::function<bool(Link)>& barred);

}  // namespace cmst::lp
