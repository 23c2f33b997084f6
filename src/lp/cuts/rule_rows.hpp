#pragma once

#include <vector>

#include "lp/base/effort.hpp"
#include "lp/base/row.hpp"
#include "lp/base/support.hpp"

namespace cmst::lp {

/// The rules' most violated limits, as rows.
std::vector<RowPtr> separate_rule_rows(const Network& network, const Support& support,
                                       Effort& effort);

}  // namespace cmst::lp
