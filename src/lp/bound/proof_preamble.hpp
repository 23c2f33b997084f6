#pragma once

#include "proof/records.hpp"

namespace cmst::lp {

/// What the records of a search on this problem presuppose. The problem has no rules.
proof::Preamble proof_preamble(const Problem& problem);

}  // namespace cmst::lp
