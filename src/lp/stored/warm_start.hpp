#pragma once

#include <span>

#include "lp/bound/relaxation.hpp"
#include "search/prefix.hpp"

namespace cmst::lp {

/// The root node's warm start. A pool that is too large to send is left out, to be enumerated again
/// from its arcs and cuts.
search::WarmStart encode_start(const Network& network, const Start& start);
/// Throws InputError if the warm start is not one of this network's.
Start decode_start(const Network& network, const search::WarmStart& warm_start);

/// The warm start of a donated node: its parent's LP, its estimate, and the donor's pseudocosts.
search::WarmStart encode_donation(const Network& network, double estimate, const Start& start,
                                  std::span<const std::int64_t> pseudocosts);
std::span<const std::int64_t> pseudocosts_in(const search::WarmStart& donation);
double estimate_in(const search::WarmStart& donation);
/// The decisions are those of the donated node.
Start start_in(const Network& network, const search::WarmStart& donation,
               std::span<const Decision> decisions);

}  // namespace cmst::lp
