#pragma once

// Sites on a network of streets. The whole network is built as an instance first, with the
// junctions as its last vertices, and is then cut down to its sites.

#include <vector>

#include "io/read/base/raw_instance.hpp"

namespace cmst::io {

/// Moves the junctions to the end of `order`, which begins with so many roots, and gives them a
/// demand of 0. Returns the number of sites, the roots included. Throws InputError.
int put_junctions_last(const Source& source, const ReadOptions& options, int roots,
                       RawInstance& raw, std::vector<int>& order);

/// Leaves the dataset its first vertices, joined at the costs of their shortest paths, and makes
/// the network its `streets`. Throws InputError.
void keep_sites(const Source& source, const ReadOptions& options, int sites, Dataset& dataset);

}  // namespace cmst::io
