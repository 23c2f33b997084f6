#pragma once

#include <span>

#include "lp/bound/relaxation.hpp"
#include "search/prefix.hpp"

namespace cmst::lp {

/// How far the root has come.
struct RootState {
  Start start;
  /// Whether the choice between arcs and subtrees is final, and whether the root has been split.
  bool chosen = false;
  bool finished = false;
};

/// A pool that is too large to send is left out, to be listed again from its arcs and cuts.
search::WarmStart encode_primer(const Network& network, const RootState& state);

/// Throws InputError if the primer is not one of this network's.
RootState decode_primer(const Network& network, const search::WarmStart& primer);

/// What a donated prefix takes along: its start in the code of a primer, its estimate, and
/// what the brancher has learnt.
search::WarmStart encode_hint(const Network& network, double estimate, const Start& start,
                              std::span<const std::int64_t> lessons);
std::span<const std::int64_t> lessons_in(const search::WarmStart& hint);
double estimate_in(const search::WarmStart& hint);
/// The decisions are those of the hint's prefix.
Start start_in(const Network& network, const search::WarmStart& hint,
               std::span<const Decision> decisions);

}  // namespace cmst::lp
